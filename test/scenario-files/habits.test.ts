import { expect, test } from 'vitest';
import { renderDiagnostics } from '../../src/compiler/diagnostics/render.ts';
import { check } from '../../src/index.ts';
import { project } from '../support/project.ts';

const FILES = {
  'child.yaml': 'parent: playbook.yaml\nsteps: [local: id]\n',
  'playbook.yaml': '- hosts: web\n  tasks: []\n',
  'play.yaml': 'hosts: web\nbecome: true\ntasks: [{ shell: id }]\nhandlers: []\n',
  'simple.yaml': `
    server: example.com
    hosts: { web: example.com }
    variables: { required: [version] }
    steps:
      - echo hello
      - { print: a, when: [1 > 0, 2 > 0] }
  `,
  'keys.yaml': `
    server: { host: example.com }
    steps:
      - shell: id
      - { remote: id, shell: zsh }
      - { remote: id, become: true, notify: reload }
      - ansible.builtin.copy: { src: a, dest: b }
      - { block: [{ print: a }], rescue: [{ print: b }] }
  `,
  'modules.yaml': `
    server: { host: example.com }
    gather_facts: false
    tasks: { service: { restart: { name: shop, state: restarted, daemon_reload: true } } }
    steps:
      - apt: { name: nginx }
      - ansible.builtin.user: { name: shop }
      - community.general.ini_file: { path: a }
      - lineinfile: { path: a, line: b }
      - meta: flush_handlers
      - edit: { path: a, line: b, regexp: c }
      - git: { url: a, dest: b, version: c }
  `,
  'conditions.yaml': `
    steps:
      - { name: probe, local: id, capture: out }
      - { print: a, when: "{{ out }}" }
      - { print: a, when: probe is changed }
      - { print: a, when: out.rc == 0 }
      - { print: a, when: "'root' in out" }
      - print: \${{ out | default("x") }}
  `,
};

test('habits from other tools are answered with what to write', async () => {
  const { dir } = project(FILES);
  const said = [];
  for (const file of Object.keys(FILES)) said.push(renderDiagnostics((await check(file, { cwd: dir })).diagnostics));
  await expect(said.join('\n')).toMatchFileSnapshot('snapshots/habits.txt');
});
