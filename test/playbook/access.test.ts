import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { casesIn, expectCasesAsAnsible } from './files/compare.ts';
import { hasAnsible, playbook } from './support.ts';

const KEYS = {
  FIRST_KEY: 'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIPpIlo9A0Pp5pFcRDeScEBygYNZlc4zqOuCA0dcObfq0',
  SECOND_KEY: 'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIIoy1bZ8tCLeio7mVPm8XPiuGf8N8L1BKMDL7vnfK5MP',
  THIRD_KEY:
    'ecdsa-sha2-nistp256 AAAAE2VjZHNhLXNoYTItbmlzdHAyNTYAAAAIbmlzdHAyNTYAAABBBAjfbKefsKUNArO38zS/U3gCGsH3554ziKnFxoY9Q/HRvHks+rBcgzuBLIOOMBcK2Rwe7xzUiHJj2jT+Qlqakqk=',
};

test.skipIf(!hasAnsible)("PAM's files and known hosts end as Ansible's do", async () => {
  const cases = casesIn('access.yaml').map((each) => ({
    ...each,
    before: each.before?.replace(/\$(\w+_KEY)/g, (_, name) => KEYS[name]),
  }));
  await expectCasesAsAnsible(cases, { first_key: KEYS.FIRST_KEY });
});

test('ssh finds a hashed host, a last line gets its newline, and a password is never shown', async () => {
  const site = playbook({
    'site.yml': `
- hosts: all
  gather_facts: false
  tasks:
    - copy: { dest: '{{ out }}/{{ item }}', content: '# no newline' }
      loop: [hosts, limits]
    - known_hosts: { path: '{{ out }}/hosts', name: '[web]:2222', key: '[web]:2222 ${KEYS.FIRST_KEY}', hash_host: true }
    - pam_limits: { dest: '{{ out }}/limits', domain: a, limit_type: '-', limit_item: core, value: 0 }
    - htpasswd: { path: '{{ out }}/users', name: ann, password: open sesame }
`,
  });
  const { code, stdout, stderr, left } = await site.withScc(['--diff', '-v']);
  expect(code, stderr).toBe(0);
  const found = execFileSync('ssh-keygen', ['-F', '[web]:2222', '-f', `${site.scratch}/hosts`], { encoding: 'utf8' });
  expect(found).toMatch(/line 2 *\n\|1\|\S+ ssh-ed25519 /);
  expect(left.limits.text).toBe('# no newline\na\t-\tcore\t0\n');
  expect(left.users.text).toMatch(/^ann:\$apr1\$/);
  expect(stdout + stderr).not.toContain('sesame');
});
