import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { project } from '../support/project.ts';
import { overStdio, textOf } from './support.ts';

const HOSTS = { 'hosts.ini': 'a ansible_connection=local\n' };
const PLAY = `
  - hosts: all
    gather_facts: false
    vars: { out: "{{ lookup('env', 'SCRATCH') }}" }`;

test("a playbook's prompts are its only arguments, and their values stay text", async () => {
  const p = project({
    'site.yml': `${PLAY}
    vars_prompt:
      - { name: motto, prompt: Motto, private: false }
      - { name: size, default: 2, private: false }
      - { name: key }
      - { name: stage }
    tasks:
      - copy: { content: "{{ motto }} {{ size }} {{ stage }}", dest: "{{ out }}/motto" }
      - debug: { msg: "{{ key | b64encode }}" }`,
    ...HOSTS,
  });
  const client = await overStdio(p, ['site.yml', '--offer-inventory', 'lab=hosts.ini', '-e', 'stage=trial']);
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name)).toEqual(['site', 'check_site']);
  expect(tools[0].inputSchema).toMatchObject({
    required: ['inventory', 'motto', 'key'],
    properties: { motto: { title: 'Motto' }, size: { default: '2' }, key: { writeOnly: true } },
  });
  const given = { inventory: 'lab', motto: '{{ 6 * 7 }}', key: 'hunter22' };
  const done = await client.call('site', given);
  expect(done.structuredContent).toMatchObject({ changed: 1, hosts: [{ name: 'a', counts: { ok: 2, changed: 1 } }] });
  expect(readFileSync(`${p.scratch}/motto`, 'utf8')).toBe('{{ 6 * 7 }} 2 trial');
  expect(textOf(done)).toContain('***');
  expect(JSON.stringify(done)).not.toContain(btoa('hunter22'));
  expect(textOf(await client.call('site', { ...given, stage: 'live' }))).toContain('a call cannot change it');
  expect(textOf(await client.call('site', { ...given, other: 'x' }))).toContain('has no input named other');
});

test("a playbook's check does not do what Ansible's would, but runs a command that says it only looks", async () => {
  const p = project({
    'site.yml': `${PLAY}
    tasks:
      - { name: forced, command: "touch {{ out }}/forced", check_mode: false }
      - { file: { path: "{{ out }}/quiet", state: touch }, check_mode: false, changed_when: false }
      - { command: echo seen, check_mode: false, changed_when: false, register: look }
      - { name: note, copy: { content: "{{ look.stdout }}\\n", dest: "{{ out }}/note" } }
      - set_fact: { word: "{{ lookup('password', out + '/password') }}" }
      - debug: { msg: "{{ lookup('pipe', 'touch ' + out + '/piped') }}" }`,
    ...HOSTS,
  });
  const client = await overStdio(p, ['site.yml', '-i', 'hosts.ini']);
  const check = await client.call('check_site');
  expect(readdirSync(p.scratch)).toEqual([]);
  expect(check.structuredContent.changes[0].steps).toContainEqual(
    expect.objectContaining({ label: 'note', diff: expect.stringContaining('+seen') }),
  );
  expect(textOf(check)).toContain('only checks "forced"');
  expect(check.structuredContent.error).toContain("does not run a lookup's command");
  await client.call('site');
  expect(readdirSync(p.scratch)).toEqual(['forced', 'note', 'password', 'piped', 'quiet']);
});

test('a playbook whose inventory cannot be read is not served', async () => {
  const p = project({ 'site.yml': `${PLAY}\n    tasks: [ping: ]` });
  expect(await p.scc(['mcp', 'site.yml', '-i', 'none.ini'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('none.ini'),
  });
});

test('with --keep-history a call of a playbook can be listed and undone', async () => {
  const name = `scc-test-${randomUUID()}`;
  onTestFinished(() => rmSync(`/var/lib/scc/${name}`, { recursive: true, force: true }));
  const p = project({ [`${name}.yml`]: `${PLAY}\n    tasks: [copy: { content: x, dest: "{{ out }}/x" }]`, ...HOSTS });
  const client = await overStdio(p, [`${name}.yml`, '-i', 'hosts.ini', '--keep-history']);
  await client.call(name);
  expect(readdirSync(p.scratch)).toEqual(['x']);
  expect((await client.call('history')).structuredContent.history).toMatchObject([{ runs: [{ ending: 'ok' }] }]);
  expect((await client.call('undo')).structuredContent.reversals).toMatchObject([{ host: 'a', outcome: 'reversed' }]);
  expect(readdirSync(p.scratch)).toEqual([]);
});

test('a check names the tasks that it cannot foresee, with no_log too, and not those that a run would skip', async () => {
  const p = project({
    'site.yml': `${PLAY}
    tasks:
      - { name: hidden, command: "touch {{ out }}/hidden", no_log: true }
      - { name: bare, raw: "true" }
      - { name: never, raw: "true", when: false }
      - { name: needless, script: { cmd: once.sh, creates: "{{ playbook_dir }}/check mode" } }`,
    'once.sh': 'true',
    'check mode': '',
    ...HOSTS,
  });
  const client = await overStdio(p, ['site.yml', '-i', 'hosts.ini']);
  const { changes } = (await client.call('check_site')).structuredContent;
  expect(changes[0].steps.map(({ label, notes }) => [label, notes])).toEqual([
    ['hidden', ['would run: command']],
    ['bare', ['would run: true']],
  ]);
});
