import { expect, test } from 'vitest';
import { load, merged } from './load.ts';

const withInventory = (name, text, more = {}, scenario = '') => ({
  's.yaml': `inventory: ${name}\n${scenario}`,
  [name]: text,
  ...more,
});

const INI = `
  ; fleet
  lone:2222
  [web]  # front
  web[08:10:2].example ansible_user=deploy note="two words" # comment
  [db]
  db-[a:b] ansible_host=10.0.0.1 ansible_ssh_private_key_file=keys/id ports="[80, 'x']"
  [prod:children]
  web
  db
  [prod:vars]
  ansible_port = 2200
  ansible_user=root
  ansible_python_interpreter=/usr/bin/python3
`;

const YAML = `
  all:
    hosts:
      lone:2222:
    children:
      prod:
        vars: { ansible_port: 2200, ansible_user: root }
        children:
          web:
            hosts:
              web[08:10:2].example: { ansible_user: deploy, note: two words }
          db:
  db:
    hosts:
      db-[a:b]: { ansible_host: 10.0.0.1, ansible_ssh_private_key_file: keys/id, ports: [80, x] }
`;

test.each([
  ['hosts.ini', INI],
  ['hosts', INI],
  ['hosts.yml', YAML],
  ['hosts', YAML],
])("Ansible's groups, ranges and settings in %s", async (name, text) => {
  const web = { port: 2200, username: 'deploy', tags: ['prod', 'web'], variables: { note: 'two words' } };
  const db = { host: '10.0.0.1', port: 2200, username: 'root', private_key: 'keys/id', tags: ['prod', 'db'] };
  expect((await merged(withInventory(name, text))).hosts).toEqual({
    lone: { port: 2222, tags: ['ungrouped'] },
    'web08.example': web,
    'web10.example': web,
    'db-a': { ...db, variables: { ports: [80, 'x'] } },
    'db-b': { ...db, variables: { ports: [80, 'x'] } },
  });
});

test.each([
  ['[::1]:22', { '::1': 22 }],
  ['fe80::1', { 'fe80::1': undefined }],
  ['10.0.0.[9:10]:23', { '10.0.0.9': 23, '10.0.0.10': 23 }],
  ['[a:b][:1]', { a0: undefined, a1: undefined, b0: undefined, b1: undefined }],
])('the host pattern %s', async (pattern, ports) => {
  const { hosts } = await merged(withInventory('h.ini', pattern));
  expect(Object.entries(hosts).map(([name, { port }]) => [name, port])).toEqual(Object.entries(ports));
});

test('variables have the precedence that Ansible gives them', async () => {
  // Each source sets its own variable and those of all the stronger ones.
  const sources = [
    'all',
    'parent',
    'zed',
    'first',
    'all_file',
    'parent_file',
    'folder1',
    'folder2',
    'host',
    'host_file',
  ];
  const set = (source, sign, between = '\n') =>
    sources
      .slice(sources.indexOf(source))
      .map((name) => `${name}${sign}${source}`)
      .join(between);
  const files = withInventory(
    'inv/hosts',
    `[first]\nh ${set('host', '=', ' ')}\n[zed]\nh\n[parent:children]\nfirst\nzed\n[first:vars]\nansible_group_priority=5\n${set('first', '=')}\n[zed:vars]\n${set('zed', '=')}\n[parent:vars]\n${set('parent', '=')}\n[all:vars]\n${set('all', '=')}`,
    {
      'inv/group_vars/all': set('all_file', ': '),
      'inv/group_vars/parent.yml': set('parent_file', ': '),
      'inv/group_vars/zed/a.yml': set('folder1', ': '),
      'inv/group_vars/zed/b/c.yaml': set('folder2', ': '),
      'inv/group_vars/zed/z.yml~': 'not: [read',
      'inv/host_vars/h.json': '{"host_file": "host_file"}',
    },
  );
  const expected = Object.fromEntries(sources.map((source) => [source, source]));
  expect((await merged(files)).hosts.h.variables).toEqual(expected);
  expect((await merged({ ...files, 's.yaml': 'inventory: inv' })).hosts.h.variables).toEqual(expected);
});

test('references are followed, and all other text is no template', async () => {
  const { document, said } = await load(
    withInventory(
      'inv/h.ini',
      'h.example ansible_private_key_file=id',
      {
        'inv/host_vars/h.example': `
        base: { dir: "/srv/{x}" }
        path: "{{ base.dir }}/{{inventory_hostname_short}}"
        release: "%{{ version }}-{{ lookup('env', 'USER') }}"
        raw: !unsafe "{{ as is }}"
        flag: yes
      `,
      },
      'variables: {required: {version: }}',
    ),
  );
  expect(said).toBe('');
  const { variables, private_key } = document.fields.hosts.fields['h.example'].fields;
  expect(private_key.span.file).toBe('inv/h.ini');
  expect(variables.fields).toMatchObject({
    path: { text: '/srv/{x}/h', verbatim: true },
    release: { text: '${{ "\\x25" }}${{ version }}-{env:USER}' },
    raw: { text: '{{ as is }}', verbatim: true },
    flag: { text: 'yes', value: true },
  });
  expect(variables.fields.release.verbatim).toBeUndefined();
});

test.each([
  [`ansible_ssh_common_args='-o ProxyJump=me@gate:22 -o ControlMaster=auto'`, { jump: 'me@gate:22' }],
  [`ansible_ssh_extra_args='-J a,b -p 3'`, { jump: 'a,b', port: '3' }],
  [`ansible_ssh_common_args='-o ProxyCommand="ssh -W %h:%p -q -p 2 me@gate"'`, { jump: 'me@gate:2' }],
  ['ansible_connection=local', { transport: 'local' }],
  ['ansible_connection=community.docker.docker', { transport: ['docker', 'exec', '-i', 'h'] }],
  ['ansible_ssh_pass=a ansible_become_password=b', { password: 'a', sudo_password: 'b' }],
])('%s', async (settings, fields) => {
  const { hosts } = await merged(withInventory('h.ini', `h ${settings}`));
  expect(hosts.h).toEqual({ ...fields, tags: ['ungrouped'] });
});

test('a secret that the scenario never names stays behind', async () => {
  const line = 'h ansible_password="{{ pw }}" pw=a db_password=b url="x:{{ db_password }}" api_token=c plain=d';
  const { hosts } = await merged(withInventory('h.ini', line, {}, 'steps: [{remote: "use {api-token}"}]'));
  expect(hosts.h.variables).toEqual({ api_token: 'c', plain: 'd' });
});

test("our own inventories and the scenario's hosts add to Ansible's", async () => {
  const { hosts } = await merged({
    's.yaml': 'inventory: [h.ini, a.toml, b.yaml]\nhosts: {web_1: {tags: extra, transport: ssh2, variables: {b: 2}}}',
    'h.ini': '[web]\nweb-1 a=1 ansible_connection=winrm',
    'a.toml': '[hosts.web-1]\nport = 2\n[hosts.db]\nhost = "{address}"',
    'b.yaml': 'hosts: {cache: }',
  });
  expect(hosts).toEqual({
    'web-1': { port: 2, transport: 'ssh2', tags: ['web', 'extra'], variables: { a: 1, b: 2 } },
    db: { host: '{address}' },
    cache: {},
  });
});

test('what cannot be honoured or understood is named', async () => {
  const cases = [
    withInventory(
      'h.ini',
      `
        win ansible_connection=winrm ansible_password=hunter2
        far ansible_ssh_common_args='-o ProxyCommand="nc %h %p" -o StrictHostKeyChecking=no'
        odd ansible_host="{{ nowhere }}" ansible_become_method=su
        loop a="{{ a }}" size="{{ 1 + 1 }}"
      `,
      {
        'host_vars/odd.yml': 'ansible_become_pass: !vault |\n  $ANSIBLE_VAULT;1.1;AES256\n  6162',
        'host_vars/odd.yaml': '',
        'host_vars/far': '$ANSIBLE_VAULT;1.1;AES256\n6162',
      },
      'variables: {defined: {size: 1}}',
    ),
    withInventory(
      'h.ini',
      '[web]\nw[3:1]\nw[1\nw x\nw x="y\nx=1\n[my group]\n[web:var]\n[wbe:vars]\n[a:children]\nb c',
    ),
    withInventory('h.ini', '[a]\nh\n[a:children]\nb\n[b:children]\na'),
    withInventory('h.yml', 'web:\n  host: {}'),
    withInventory('h.yml', 'web:\n  hosts: [a, b]'),
    withInventory('aws.yml', 'plugin: amazon.aws.aws_ec2'),
    withInventory('hosts.py', '#!/usr/bin/env python3'),
    withInventory('hosts', '$ANSIBLE_VAULT;1.1;AES256'),
    withInventory('h.toml', 'steps = []\n[hosts.a]\nprot = 1'),
  ];
  let said = '';
  for (const files of cases) said += `${(await load(files)).said}\n`;
  await expect(said).toMatchFileSnapshot('snapshots/inventories.txt');
});
