import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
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
  expect(stdout + stderr).not.toMatch(/sesame|\$apr1/);
});

const playOf = (tasks) => playbook({ 'site.yml': `- hosts: all\n  gather_facts: false\n  tasks:${tasks}\n` });

test('htpasswd leaves no second line of a user, and writes nothing but a hash', async () => {
  const { code, stderr, left } = await playOf(String.raw`
    - copy: { dest: '{{ out }}/users', content: "ann:a\nbo:b\nann:c\n" }
    - htpasswd: { path: '{{ out }}/users', name: ann, state: absent }
    - htpasswd: { path: '{{ out }}/users', name: cy, password: '', crypt_scheme: sha512_crypt }`).withScc();
  // Whether an empty password has such a hash depends on the version of openssl.
  expect(left.users.text, stderr).toMatch(code === 0 ? /^bo:b\ncy:\$6\$\S+\n$/ : /^bo:b\n$/);
});

test.skipIf(!isRoot)("root does not write through a user's link to a file of its own", async () => {
  const { stderr, left } = await playOf(`
    - shell: |
        cd {{ out }}
        echo private >private
        echo 'web ${KEYS.FIRST_KEY}' >hosts
        ssh-keygen -q -t ed25519 -N '' -f key
        for name in key.pub linked hosts.old; do ln -sf private $name && chown -h 4000 $name; done
    - ignore_errors: true
      block:
        - openssh_keypair: { path: '{{ out }}/key', type: ed25519, mode: '0666' }
        - known_hosts: { path: '{{ out }}/linked', name: web, key: 'web ${KEYS.FIRST_KEY}' }
        - known_hosts: { path: '{{ out }}/hosts', name: web, state: absent }
        - htpasswd: { path: '{{ out }}/linked', name: ann, password: open sesame }`).withScc();
  expect(left.private.text).toBe('private\n');
  expect(new Set(stderr.match(/[\w.]+(?= is a link to a file)/g))).toEqual(new Set(['key.pub', 'linked', 'hosts.old']));
});

test("a password in pip's URL is not shown", async () => {
  const site = playOf(`
    - copy:
        dest: '{{ out }}/pip'
        mode: '0755'
        content: |
          #!/bin/sh
          [ "$1" != list ] || exec echo shop==1
          while [ $# -gt 0 ]; do [ "$1" != --log ] || echo 'now Would install shop-2' >"$2"; shift; done
          echo Successfully installed shop-2
    - pip: { name: shop, executable: '{{ out }}/pip', extra_args: '-i https://ann:sesame1@pypi.invalid/simple' }`);
  const { code, stdout, stderr } = await site.withScc(['-v']);
  expect(code, stderr).toBe(0);
  expect(stdout + stderr).not.toContain('sesame');
  expect(stdout + stderr).toContain('pypi.invalid');
});
