import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { editor } from './editor.ts';

const PARENT = 'variables:\n  defined:\n    port: 80\n';
const CHILD = 'parent: base.yaml\nsteps:\n  - print: "{port}"\n';
const PLAYBOOK = '- hosts: all\n  vars: { port: 80 }\n  roles: [web]\n';

test.each([
  ['a.toml', '[variables.defined]\nidle = 1\n[[steps]]\nlocal = "echo {nmae} ${{ 1 + [] }}"\ntimeot = 3\n'],
  [
    'a.yaml',
    'steps:\n  - { local: a, capture: x, when: env.A }\n  - print: "{x}"\nenvironments: { b: { variables: { defined: { y: "{z}" } } } }\n',
  ],
  ['a.yaml', 'steps:\n  - local: "echo\n'],
  ['site.yml', '- hosts: all\n  tasks:\n    - copy: { dset: a }\n    - debug: { msg: "{{ nope }}" }\n'],
])('the diagnostics of %s are those of scc check', async (name, text) => {
  const e = await editor({ [name]: text });
  const { stdout } = await e.p.scc(['check', name, '--format', 'json']);
  const { diagnostics = JSON.parse(stdout) } = JSON.parse(stdout);
  expect(diagnostics.length).toBeGreaterThan(0);
  expect(await e.put(name)).toMatchObject(
    diagnostics.map(({ code, severity, message, help, line, column, notes }) => ({
      code,
      source: 'scc',
      severity: severity === 'error' ? 1 : 2,
      message: help ? `${message}\nhelp: ${help}` : message,
      range: { start: { line: line - 1, character: column - 1 } },
      ...(notes?.length > 0 && { relatedInformation: notes.map((note) => ({ message: note.message })) }),
    })),
  );
});

test('they follow unsaved text, of a file that was never saved too, and go when it is closed', async () => {
  const e = await editor();
  await e.put('new/a.yaml', 'steps:\n  - print: "{nope}"\n');
  expect(e.marks('new/a.yaml')).toEqual(['E500 {nope}']);
  expect(await e.put('new/a.yaml', 'steps:\n  - print: fine\n')).toEqual([]);
  expect(await e.put('new/a.yaml', 'ste')).toHaveLength(1);
  await e.close(e.uri('new/a.yaml'));
  await e.shows('new/a.yaml', []);
  expect(await e.put('new/site.yml', '- hosts: all\n  tasks:\n    - dbug:\n')).toMatchObject([
    { message: expect.stringMatching(/debug/) },
  ]);
});

test('an unsaved parent, import, template, script or inventory is what the open scenario is checked with', async () => {
  const e = await editor({
    'a.yaml': `
      parent: base.yaml
      imports: { lib: lib.toml }
      inventory: hosts.ini
      steps:
        - print: "{port}"
        - lib.hello
        - { hosts: web, remote: id }
        - write: { template: motd.j2, destination: /tmp/motd }
        - local: { script: run.sh }`,
    'base.yaml': PARENT,
    'lib.toml': '[tasks.local.hello]\ncommand = "true"\n',
    'hosts.ini': '[web]\nw1\n',
    'motd.j2': '{{ port }}\n',
    'run.sh': 'true\n',
  });
  expect(await e.put('a.yaml')).toEqual([]);
  for (const [name, text, marked, wanted] of [
    ['base.yaml', PARENT.replace('port', 'prot'), 'a.yaml', /\{port\}/],
    ['lib.toml', '[tasks.local.bye]\ncommand = "true"\n', 'a.yaml', /lib.hello/],
    ['hosts.ini', '[db]\nw1\n', 'a.yaml', /web/],
    ['motd.j2', 'a\n{{ prot }}\n', 'motd.j2', /prot/],
    ['run.sh', 'echo "a\n', 'run.sh', /"/],
  ]) {
    await e.put(name, text);
    await e.shows(marked, [expect.stringMatching(wanted)]);
    await e.close(e.uri(name));
    await e.shows(marked, []);
  }
});

test('a mistake in a parent that is not open is shown there, once, until it is mended on the disk', async () => {
  const e = await editor({ 'a.yaml': CHILD, 'b.yaml': CHILD, 'base.yaml': `${PARENT}lok: a\n` });
  await e.put('a.yaml');
  await e.put('b.yaml');
  await e.shows('base.yaml', ['E110 lok']);
  e.p.write('base.yaml', PARENT);
  await e.connection.sendNotification('workspace/didChangeWatchedFiles', {
    changes: [{ uri: e.uri('base.yaml'), type: 2 }],
  });
  await e.shows('base.yaml', []);
});

test.each([true, false])(
  'a part that is opened alone is checked through what uses it; a workspace: %s',
  async (hasFolder) => {
    const files = {
      'scenario.yaml': 'parent: common/base.yaml\nvariables: { defined: { own: 1, kind: a } }\n',
      'common/base.yaml': 'steps:\n  - print: "{own}"\n  - write: { template: "t/{kind}.txt", destination: /tmp/a }\n',
      'common/t/a.txt': '${{ own }}\n',
      'site.yml': PLAYBOOK,
      'roles/web/tasks/main.yml': '- template: { src: a.j2, dest: /a }\n',
      'roles/web/templates/a.j2': '{{ port }}\n',
    };
    const e = await editor(files, { hasFolder });
    for (const [name, from, to] of [
      ['common/base.yaml', '{own}', '{onw}'],
      ['common/t/a.txt', 'own', 'onw'],
      ['roles/web/tasks/main.yml', 'template', 'tempalte'],
      ['roles/web/templates/a.j2', 'port', 'prot'],
    ]) {
      expect(await e.put(name), name).toEqual([]);
      await e.put(name, files[name].replace(from, to));
      expect(e.marks(name)).toEqual([expect.stringContaining(to)]);
      await e.close(e.uri(name));
    }
  },
);

test('a parent has no false errors while its child is half written, or while it has none', async () => {
  const e = await editor({
    'a.yaml': 'parent: base.yaml\nvariables: { defined: { own: 1 } }\n',
    'base.yaml': 'steps: [{ print: "{own}" }]\n',
  });
  await e.put('base.yaml');
  await e.put('a.yaml', 'parent: base.yaml\nvariables: { defined: "\n');
  expect(await e.put('base.yaml')).toEqual([]);
  expect(await e.put('lone.toml', '[tasks.local.a]\ncommand = "echo {from_child}"\n')).toEqual([]);
  expect(await e.put('roles/unused/tasks/main.yml', '- debug: { msg: "{{ from_play }}" }\n')).toEqual([]);
});

test('a child that was saved half written still uses its parent, and gives it its names', async () => {
  const base = 'steps: [{ print: "{own}" }]\n';
  const e = await editor({
    'a.yaml': 'parent: base.yaml\nvariables: { defined: { own: 1 } }\nname: "a\n',
    'base.yaml': base,
  });
  expect(await e.put('base.yaml')).toEqual([]);
  expect(await e.offers('base.yaml', base.replace('own', '‸'))).toContain('own');
});

test('a template that is made later is found at the next save', async () => {
  const e = await editor({ 'a.yaml': 'steps:\n  - write: { template: t.j2, destination: /tmp/a }\n' });
  expect(await e.put('a.yaml')).toHaveLength(1);
  const saved = () => e.connection.sendNotification('textDocument/didSave', { textDocument: { uri: e.uri('a.yaml') } });
  e.p.write('t.j2', 'a\n');
  await saved();
  await e.shows('a.yaml', []);
  rmSync(e.p.path('t.j2'));
  await saved();
  await e.shows('a.yaml', [expect.stringContaining('t.j2')]);
});

test("other programs' files get nothing", async () => {
  const e = await editor({ 'scenario.yaml': 'steps: [{ print: a }]\n' });
  for (const [name, text] of Object.entries({
    'docker-compose.yml': 'version: "3"\nname: shop\nservices:\n  web: { image: nginx }\n',
    'Cargo.toml': '[package]\nname = "a"\nversion = "1.0.0"\n[dependencies]\n',
    'broken.toml': '[package\nname = \n',
    '.github/workflows/ci.yml': 'name: ci\non: push\nenv: { A: b }\njobs:\n  a:\n    steps: [{ run: make }]\n',
    'azure-pipelines.yml':
      'trigger: [main]\npool: a\nsteps:\n  - checkout: self\n  - script: make\n    displayName: Build\n',
    'cloudbuild.yaml': 'steps:\n  - name: gcc\n    args: [make]\n',
    'bitbucket-pipelines.yml': 'pipelines:\n  default:\n    - step: { script: [make] }\n',
    '.gitlab-ci.yml': 'variables: { A: b }\nbuild: { script: [make] }\n',
    'Taskfile.yml': 'version: "3"\ntasks:\n  release:\n    cmds: [make]\n',
    'ingress.yaml': '- hosts: [a.example]\n  secretName: a\n',
    'empty.yaml': '',
  })) {
    expect.soft(await e.put(name, text), name).toEqual([]);
    expect.soft(await e.request('documentSymbol', name), name).toEqual([]);
    expect.soft(await e.offers(name, `${text}‸`), name).toEqual([]);
  }
});

test('a scenario is known by its name, by its schema line, or by its keys even when they are misspelt', async () => {
  const e = await editor();
  for (const [name, text] of Object.entries({
    'scenario.toml': 'whatever = 1\n',
    'a.yaml': '# yaml-language-server: $schema=./scenario.schema.json\nwhatever: 1\n',
    'b.yaml': 'stpes:\n  - lcoal: a\n',
    'c.toml': '[[steps]]\nlocal = "a\n',
  }))
    expect.soft(await e.put(name, text), name).toHaveLength(1);
});

test.each(['a b/100% é#?.yaml', '%41.yaml'])(
  'columns hold with a BOM, CRLF and astral characters, in %s',
  async (name) => {
    const e = await editor();
    await e.put(name, '\uFEFFsteps: [{ print: "😀 {one}" },\r\n  { print: "😀😀 {two}" }]\r\n');
    expect(e.marks(name)).toEqual(['E500 {one}', 'E500 {two}']);
    const toml = `${name}.toml`;
    const text = '\uFEFFsteps = [{ print = "😀 {po‸" }]\r\n[variables.defined]\r\nport = 1\r\n';
    expect(await e.completed(toml, text, 'port')).toBe(text.replace('po‸', 'port'));
    expect(await e.definitions(toml, text.replace('po‸', 'po‸rt}'))).toEqual([`${toml}:3 port`]);
  },
);

test('a file is the same through a link, and keeps the URI that the editor gave it', async () => {
  const e = await editor({ 'a.yaml': CHILD, 'real/base@1.yaml': PARENT });
  symlinkSync('real/base@1.yaml', e.p.path('base.yaml'));
  await e.put('a.yaml');
  const spelt = e.uri('real/base@1.yaml').replace('@', '%40');
  await e.connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri: spelt, version: 1, languageId: 'yaml', text: 'lok: a\n' },
  });
  await e.until(() => e.published.get(spelt)?.diagnostics.length === 1);
  await e.shows('a.yaml', ['E500 {port}']);
});

test('opening runs nothing, and waits for no pipe', async () => {
  const runs = '#!/bin/sh\ntouch "$(dirname "$0")/ran"\n';
  const files = {
    'a.yaml':
      'inventory: hosts.sh\nvariables: { required: { a: { command: ./hosts.sh } } }\nsteps: [{ print: "{a}" }]\n',
    'site.yml': `- hosts: all\n  vars: { a: "{{ lookup('pipe', playbook_dir + '/hosts.sh') }}" }\n  tasks:\n    - include_tasks: "{{ a }}"\n`,
    'ansible.cfg': '[defaults]\nvault_password_file = hosts.sh\n',
    'group_vars/all.yml': '$ANSIBLE_VAULT;1.1;AES256\n3030\n',
    'hosts.sh': runs,
  };
  const e = await editor(files);
  chmodSync(e.p.path('hosts.sh'), 0o755);
  execFileSync('mkfifo', [e.p.path('pipe.yaml')]);
  for (const name of Object.keys(files)) await e.put(name);
  expect(await e.hover('site.yml', files['site.yml'].replace('{{ a', '{{ ‸a'))).toContain('a: any');
  expect(await e.put('b.yaml', 'parent: [pipe.yaml, /dev/stdin]\nsteps: [{ print: a }]\n')).toMatchObject([
    { message: expect.stringMatching(/not a regular file/) },
    { message: expect.stringMatching(/not a regular file/) },
  ]);
  expect(e.p.exists('ran')).toBe(false);
});

test('a suggestion is a quick fix, which changes the mistaken word alone', async () => {
  const e = await editor({ 'parts/base.yaml': PARENT, 'roles/web/tasks/main.yml': '- ping:\n' });
  const head =
    'hosts: { web1: { host: a, tags: [web] } }\nvariables: { defined: { port: 80, t: { a-b: 1 } } }\ntasks: { local: { build: { command: make } } }\n';
  const step = (text) => ['a.yaml', `${head}steps:\n  - { name: first, local: a }\n  - ${text}\n`];
  const task = (text) => [
    'site.yml',
    `- hosts: all\n  vars: { port: 1 }\n  handlers: [{ name: restart web, ping: }]\n  tasks:\n    - ${text}\n`,
  ];
  for (const [[name, text], wrong, right] of [
    [step('{ local: a, timeot: 1 }'), 'timeot', 'timeout'],
    [step('print: "prot is {trim:prot}"'), ':prot', ':port'],
    [step('print: ${{ prot + 1 }}'), 'prot', 'port'],
    [step('print: ${{ steps.frist.status }}'), 'frist', 'first'],
    [step('print: ${{ steps.first.stauts }}'), 'stauts', 'status'],
    [step('print: ${{ t.a_b }}'), '.a_b', '["a-b"]'],
    [step('print: ${{ "a".upper() }}'), 'upper', 'toUpperCase'],
    [step('print: ${{ Math.flor(1) }}'), 'flor', 'floor'],
    [step('"biuld"'), 'biuld', 'build'],
    [step('{ hosts: "web1,wbe", remote: id }'), 'wbe', 'web'],
    [step('{ hosts: web, service: { name: a, state: stoped } }'), 'stoped', 'stopped'],
    [['b.toml', 'parent = "parts/bsae.yaml"\nsteps = [{ print = "a" }]\n'], 'bsae', 'base'],
    [task('ansible.builtin.dbug: { msg: a }'), 'dbug', 'debug'],
    [task('file: path=/a sate=touch'), 'sate', 'state'],
    [task('{ ping: , notify: restart wbe }'), 'wbe', 'web'],
    [task('{ ping: , when: prot > 1 }'), 'prot', 'port'],
    [task('debug: { msg: "{{ port | defualt(1) }}" }'), 'defualt', 'default'],
    [task('include_role: { name: wbe }'), 'wbe', 'web'],
  ])
    expect.soft(await e.fixed(name, text), wrong).toEqual([text.replace(wrong, right)]);
  expect(await e.fixed(...step('print: ${{ len("a") }}'))).toEqual([]);
});
