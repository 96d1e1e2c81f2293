import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inTerminal } from '../support/terminal.ts';
import { hasAnsible, playbook } from './support.ts';

const SEALED = {
  'group_vars/all/vault.yml': 'phrase: battery-staple\npin: 482\naccount: { name: visible-elsewhere }\n',
  'vars/more.yml': 'included: "{{ phrase | reverse }}-lantern"\nserial: 90210555\ncode: 731\n',
  'files/run.sh': '#!/bin/sh\necho orchard >"$1"\n',
  'templates/part.j2': 'thistle\n',
  'files/key': 'walnut-harbour\n',
  'templates/whole.j2': 'meadow-{{ inventory_hostname }}-compass\n',
  inline: 'copper-kettle',
};

const SITE = `
- hosts: all
  gather_facts: false
  vars:
    users: [{ name: plain-name, password: "{{ phrase }}" }]
    inline: !vault |
      INLINE
  tasks:
    - include_vars: more.yml
    - { include_vars: { file: more.yml, name: again }, register: loaded }
    - debug: { var: loaded.ansible_facts.again.serial }
    - script: run.sh {{ out }}/script
    - template: { src: outer.j2, dest: "{{ out }}/outer", mode: "0600" }
    - { command: echo quiet-river, register: said, no_log: true }
    - set_fact: { shouted: "{{ phrase | upper }}", piece: "{{ inline[:3] }}" }
    - debug:
        msg:
          - "{{ phrase }} {{ pin }} {{ included }} {{ inline | b64encode }} {{ shouted | replace('-', '_') }} {{ piece }}"
          - "{{ said.stdout | title }} {{ lookup('file', 'key').split('-')[1] }} {{ lookup('template', 'whole.j2') }}"
    - debug: { var: hostvars.a }
    - { debug: { msg: "{{ item.name | default('none') }}" }, loop: "{{ users }}" }
    - { shell: "echo {{ phrase | hash('md5') }} {{ shouted }}; exit 1", ignore_errors: true }
    - copy: { content: "{{ phrase }} {{ pin }} {{ included }} {{ inline }}", dest: "{{ out }}/values", mode: "0600" }
    - copy: { src: key, dest: "{{ out }}/key", mode: "0600" }
    - template: { src: whole.j2, dest: "{{ out }}/whole", mode: "0600" }
`;

const LEAKS =
  /battery.staple|elpats|\b482\b|Y29wcGVy|\bcop\b|copper|quiet.river|harbour|meadow|thistle|90210555|"code":731|3a65e658dbea/i;

function textsBelow(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, 'utf8'));
}

test.skipIf(!hasAnsible)('what is encrypted or hidden, and what is made of it, reaches only its files', async () => {
  const site = playbook({ 'site.yml': '', 'templates/outer.j2': '{% include "part.j2" %}', ...SEALED });
  site.write('../pass', 'open sesame\n');
  const open = ['--vault-password-file', site.path('../pass')];
  execFileSync('ansible-vault', ['encrypt', ...open, ...Object.keys(SEALED)], { cwd: site.path('.'), stdio: 'ignore' });
  site.write('site.yml', SITE.replace('INLINE', site.read('inline').trim().replaceAll('\n', '\n      ')));

  const closed = await site.withScc();
  expect(closed.code).not.toBe(0);
  expect(closed.stderr).toMatch(
    /group_vars\/all\/vault.yml: it is encrypted with Ansible Vault.*--vault-password-file/s,
  );

  const { code, stdout, stderr, left } = await site.withScc([...open, '--diff', '--log-level', 'debug'], {
    target: 'node',
  });
  expect(code, stderr).toBe(0);
  expect(left.values.text).toBe('battery-staple 482 elpats-yrettab-lantern copper-kettle');
  expect([left.key.text, left.whole.text]).toEqual(['walnut-harbour\n', 'meadow-a-compass\n']);
  expect([left.script.text, left.outer.text]).toEqual(['orchard\n', 'thistle']);
  expect(stdout + stderr).toContain('plain-name');
  for (const text of [stdout, stderr, ...textsBelow(site.home)]) expect(text).not.toMatch(LEAKS);

  const terminal = inTerminal([...(await site.command('interpret')), '-i', 'hosts.ini', '-e', `out=${site.scratch}`], {
    cwd: site.dir,
  });
  await terminal.answer('Vault password:', 'open sesame\r');
  const asked = await terminal.done;
  expect(asked.code, asked.shown).toBe(0);
  expect(asked.shown).not.toMatch(LEAKS);
});

test('a password is made once and kept, and a bundle does not keep one where it would be lost', async () => {
  const site = playbook({
    'site.yml': `
- hosts: all
  gather_facts: false
  tasks:
    - assert: { that: "lookup('password', out ~ '/kept/db length=12') == lookup('file', out ~ '/kept/db')" }
    - debug: { msg: "{{ lookup('password', out ~ '/kept/db', encrypt='sha512_crypt') }}" }
    - debug: { msg: "{{ lookup('password', 'beside') }}" }
`,
    'group_vars/all.yml': 'travels: true',
  });
  const { left, stdout, stderr } = await site.withScc([], { target: 'node' });
  expect(left['kept/db']).toEqual({ mode: '600', text: expect.stringMatching(/^\S{12} salt=\S{16}\n$/) });
  expect(stdout + stderr).not.toContain('$6$');
  expect(stderr).toContain('the new password in beside would be lost');
});

test('what a lookup writes to stderr in a `no_log` task is not shown, even if it fails', async () => {
  const site = playbook({
    'site.yml': `
- hosts: all
  gather_facts: false
  tasks:
    - { debug: { msg: "{{ lookup('pipe', 'echo amber-falcon >&2; echo x') }}" }, no_log: true }
    - { debug: { msg: "{{ lookup('pipe', 'echo amber-falcon >&2; false') }}" }, no_log: true, ignore_errors: true }
    - { debug: { msg: "{{ lookup('pipe', 'echo amber-falcon >&2; false', errors='warn') }}" }, no_log: true }
    - { ping: , with_lines: echo amber-falcon >&2; false, no_log: true, ignore_errors: true }
    - { ping: , when: "lookup('pipe', 'echo amber-falcon >&2; false')", no_log: true, ignore_errors: true }
`,
  });
  const { code, stdout, stderr, report } = await site.withScc(['-v', '--log-file', 'run.log']);
  expect([code, stderr]).toEqual([0, expect.stringContaining("a lookup's command wrote to stderr")]);
  expect(stdout + stderr + JSON.stringify(report) + site.read('run.log')).not.toContain('amber-falcon');
});

test('a password that stands for none masks nothing', async () => {
  const site = playbook({
    'site.yml': `
- hosts: all
  gather_facts: false
  tasks:
    - { user: { name: nobody, password: "{{ item }}" }, loop: ["*", "!", "!!", "!*", "x"], ignore_errors: true }
    - debug: { msg: "2 * 3 != 7!! or !* next" }
`,
  });
  expect((await site.withScc(['--check'])).stdout).toContain('2 * 3 != 7!! or !* next');
});
