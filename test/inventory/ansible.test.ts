import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { load } from '../scenario-files/load.ts';
import { lines, project, RUNTIMES, TARGETS } from '../support/project.ts';

const hasAnsible = spawnSync('sh', ['-c', 'command -v ansible-inventory']).status === 0;

const ansible = (program, args, { dir, home }) =>
  execFileSync(program, args, {
    cwd: dir,
    env: { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8' },
    stdio: ['ignore', 'pipe', 'ignore'],
  }).toString();

/** Ansible's hosts, in the form that scc gives them. */
function hostsByAnsible(files, inventories) {
  const args = [...inventories.flatMap((name) => ['-i', name]), '--playbook-dir', '.', '--list'];
  const { _meta, ...groups } = JSON.parse(ansible('ansible-inventory', args, project(files)));
  const hostsOf = (name) => [...(groups[name]?.hosts ?? []), ...(groups[name]?.children ?? []).flatMap(hostsOf)];
  const describeHost = (name) => {
    const { ansible_host: host, ansible_port: port, ...variables } = _meta.hostvars[name] ?? {};
    const tags = Object.keys(groups).filter((group) => group !== 'all' && hostsOf(group).includes(name));
    return [name, { host, port, variables, tags: tags.sort() }];
  };
  return Object.fromEntries(hostsOf('all').map(describeHost));
}

const INI_VALUES = String.raw`
  1,2 | 1, | (1) | (1,) | () | [1,(2,3)] | a,b | 'a','b' | 'a' 'b' | 1_000 | 1__0 | 0644 | 00 | 0o17 | 0X1f | -0x10 | 0b2
  1e3 | 1. | .5 | 01.5 | +5 | 1.2.3 | None | True | yes | {'a': [1, None]} | {'a': 1,} | [1 2] | 5 # five | five # 5 | "a" b
  '\x41\u00e9\101\q' | r'a\n' | u'a' | 'C:\Users' | "a\" | """a""" | 'it\'s' | , | (1 | 1) | 10.0.0.1 | 1-2
`;
const YAML_VALUES = `
  yes | No | ON | off | yEs | y | n | "no" | ~ | Null | 1_000 | 0x1F | -0x1f | 0b101 | 0o17 | 089 | +5 | 1e3 | 1.0e+3 | 1.0e3
  .5 | -.5 | 1_0.5 | 1. | 1.10 | 1.2.3 | 22:61 | [on, {a: [off]}] | !!str on | 0
`;
const numbered = (values, line) =>
  values
    .trim()
    .split(/ \| |\n\s*/)
    .map((value, index) => line(`v${index}`, value))
    .join('\n');

const PLACES = [
  'one/group_vars/all',
  'two/group_vars/all',
  'group_vars/all',
  'one/group_vars/outer',
  'one/group_vars/inner',
  'two/group_vars/outer',
  'group_vars/outer',
  'one/host_vars/h',
  'two/host_vars/h',
  'host_vars/h',
];
/** Each pair of files sets one variable that no other does. */
const contested = (place, own) =>
  PLACES.map((_, other) => `p${Math.min(own, other)}_${Math.max(own, other)}: ${place}`).join('\n');

describe.skipIf(!hasAnsible)('the same as ansible-inventory', () => {
  test.each([
    [
      'INI values',
      {
        'h.ini': `[g]\nh a=1,2 b="1, 'x'" c="'1'"\n[g:vars]\n${numbered(INI_VALUES, (name, value) => `${name}=${value}`)}`,
      },
    ],
    ['YAML values', { 'h.ini': 'h', 'host_vars/h.yml': numbered(YAML_VALUES, (name, value) => `${name}: ${value}`) }],
    [
      'names, ranges and ports',
      {
        'h.ini':
          'n-1:2201\nn_1\n[a-b]\nn-1:2202\nn_1:2203\nr[08:12:2]:22 ansible_port=23\n[a_b]\n[::1]:24\nq[x:z] ansible_host=10.0.0.1\n[none]',
      },
    ],
    [
      'short forms and repeated keys',
      {
        'h.yml':
          'top:\n  children: web\n  vars: {a: 1, a: 2}\nweb:\n  hosts: w[1:2]\nall:\n  hosts:\n    x: {a: 1}\n    x: {b: 1}',
      },
    ],
    [
      'words, comments and priorities in INI',
      {
        'h.ini': String.raw`
          lone a=b=c b= c='#x' d=x#y e=1
          [ungrouped]
          both
          [b] # note
          both a="x y" b=x\ y c="it's" # note
          n[1:2]-[a:b].x:2200
          m[:1]
          fe80::2 ansible_port="23"
          [a]
          both
          [a:vars]
          ansible_group_priority=5
          who = a ; b
          empty=
          [b:vars]
          who=b
          [all:children]
          a # note
          [all]
          top`,
      },
    ],
    [
      'anchors, and several files for a group',
      {
        'h.yml':
          'g:\n  hosts:\n    a: &a {x: 1, y: 1}\n    b: {<<: *a, y: 2}\n    "c:2200":\n    "1234":\n  vars: {z: null}',
        'group_vars/g/10.yml': 'p: ten\nq: {a: 1}',
        'group_vars/g/9': 'p: nine',
        'group_vars/g/deep/x.json': '{"q": {"b": 1e3, "c": [true, null, -1.5, "no"]}}',
        'group_vars/g/.hidden.yml': 'hidden: 1',
        'group_vars/g/z.yml~': 'p: backup',
        'group_vars/g/z.txt': 'p: text',
        'group_vars/g.yml': 'beside: 1',
        'host_vars/a.yaml': 'r: yaml\ns: 1',
        'host_vars/a.yml': 'r: yml',
        'host_vars/b.yml': '---\n# nothing\n',
      },
    ],
    [
      'the folders of variables',
      {
        'one/h.ini': '[inner]\nh\n[outer:children]\ninner',
        'two/h.ini': '[inner]\ni',
        ...Object.fromEntries(PLACES.map((place, index) => [`${place}.yml`, contested(place, index)])),
      },
    ],
  ])('%s', async (_, files) => {
    const inventories = Object.keys(files).filter((name) => !name.includes('_vars'));
    const { data, codes } = await load({ 's.yaml': `inventory: [${inventories}]`, ...files });
    expect(codes.filter((code) => code.startsWith('E'))).toEqual([]);
    const hosts = Object.entries(data.hosts).map(([name, { host, port, variables = {}, tags }]) => [
      name,
      { host, port, variables, tags: tags.sort() },
    ]);
    expect(Object.fromEntries(hosts)).toEqual(hostsByAnsible(files, inventories));
  });
});

const FLEET = '[web]\nw-1\nw_1\nw2\n[db]\nd1\nfe80::1\n[prod]\nw2\nd1\n[old]\nw-1\n[spare]\n[eu-1]\nd1\n[eu_1]\nw2';
const SELECTED = {
  w_1: 'w_1',
  'eu-1': 'd1',
  'web:db': 'w-1 w_1 w2 d1 fe80::1',
  'web:&prod': 'w2',
  '&prod,!db': 'w2',
  '!old:web': 'w_1 w2',
  'all:&web:&prod': 'w2',
  'web:!spare:!ungrouped': 'w-1 w_1 w2',
  spare: '',
  'fe80::1': 'fe80::1',
  '~(d|w)\\d': 'w2 d1',
  '*1:!*-*': 'w_1 w2 fe80::1',
  '*e*:&*r*d': 'w2 d1',
};

test.skipIf(!hasAnsible)('Ansible selects the hosts that are expected of scc', () => {
  const plays = Object.keys(SELECTED).map((hosts) => ({ hosts }));
  const files = project({ 'p.json': JSON.stringify(plays), 'h.ini': FLEET });
  const listed = ansible('ansible-playbook', ['-i', 'h.ini', '--list-hosts', 'p.json'], files).split('play #').slice(1);
  expect(listed.map((play) => (play.match(/(?<=^ {6})\S+/gm) ?? []).sort())).toEqual(
    Object.values(SELECTED).map((hosts) => hosts.split(' ').filter(Boolean).sort()),
  );
});

test.each(TARGETS)("Ansible's patterns select hosts: %s", async (target) => {
  const steps = Object.keys(SELECTED).map((hosts, index) => ({ hosts, max_parallel: 1, print: `${index}` }));
  const run = await project({ 's.json': JSON.stringify({ inventory: 'h.ini', steps }), 'h.ini': FLEET }).run(target);
  expect(lines(run)).toEqual(
    Object.values(SELECTED).flatMap((hosts, index) =>
      hosts ? hosts.split(' ').map((host) => `[${host}] ${index}`) : [],
    ),
  );
  expect(run.code).toBe(0);
});

test.each(RUNTIMES)('--limit takes the same patterns, and refuses what leaves nothing: %s', async (target) => {
  const files = project({
    's.yaml': `inventory: h.ini\nhosts: { ${'a'.repeat(60)}: { tags: ['zone:a'] } }\nsteps: [{ hosts: all, max_parallel: 1, print: x }]`,
    'h.ini': FLEET,
  });
  const command = await files.command(target);
  const limited = (limit) => files.spawn([...command, '--limit', limit]).done;
  expect(lines(await limited('prod:old:!db:!spare'))).toEqual(['[w-1] x', '[w2] x']);
  expect(lines(await limited('zone:a'))).toEqual([`[${'a'.repeat(60)}] x`]);
  for (const [limit, cause] of [
    ['web:&db', 'no host is left'],
    ['spare', 'no host is left'],
    ['web:&prd', 'no host matches "&prd"'],
    [`${'*a'.repeat(25)}*b`, 'no host matches'],
  ])
    expect(await limited(limit)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
});

test('names that differ by a hyphen are two hosts wherever they are written', async () => {
  const { data, said } = await load({
    's.yaml': 'inventory: [h.ini, h.toml]\nhosts: { a_1: { host: other }, c-1: {}, c_1: {} }',
    'h.ini': 'a-1',
    'h.toml': '[hosts.b-1]\n[hosts.b_1]',
  });
  expect([said, Object.keys(data.hosts)]).toEqual(['', ['a-1', 'b-1', 'b_1', 'a_1', 'c-1', 'c_1']]);
});

test('digits that Ansible reads in another base stay text, with a warning where they are used', async () => {
  const { data, said } = await load({
    's.yaml': 'inventory: h.yml\nsteps: [{ hosts: all, print: "{mode} {a_b}" }]',
    'h.yml': 'all:\n  hosts:\n    h:\n      mode: 0644\n      ports: 22:22\n      a-b: 1\n      a_b: 2',
  });
  expect(data.hosts.h.variables).toEqual({ mode: '0644', ports: '22:22', a_b: 2 });
  await expect(said).toMatchFileSnapshot('other-bases.txt');
});

const WITH_SECRETS = {
  's.yaml': `
    inventory: [h.ini, h.toml]
    steps:
      - hosts: db
        max_parallel: 1
        local: echo {db_password} {api_token} \${{ mail.user }} \${{ mail.password }} {url} {password_encryption} | tee -a "$SCRATCH/seen"
      - { hosts: own, local: "echo {admin_pass}" }
  `,
  'h.ini':
    '[db]\nd1 api_token=token-of-one\nd2 api_token=token-of-two\n[db:vars]\ndb_password=shared-word\npassword_encryption=scram-sha',
  'h.toml': '[hosts.own]\nvariables = { admin_pass = "native-word" }',
  'group_vars/db.yml':
    'mail: { user: postie, password: nested-word }\nurl: "db:{{ db_password }}"\nunused: [{ password: unread-word }]',
};

test.each(TARGETS)("an inventory's passwords are masked, and are inputs of a bundle: %s", async (target) => {
  const files = project(WITH_SECRETS);
  const given = {
    DB_PASSWORD: 'shared-word',
    D1_API_TOKEN: 'token-of-one',
    D2_API_TOKEN: 'token-of-two',
    MAIL_PASSWORD: 'nested-word',
    URL: 'db:shared-word',
    ADMIN_PASS: 'native-word',
  };
  const env = Object.fromEntries(Object.entries(given).map(([name, value]) => [`SCC_VAR_${name}`, value]));
  const run = await files.run(target, [], { env: target === 'interpret' ? {} : env });
  expect(lines(run)).toEqual([
    '[d1] *** *** postie *** *** scram-sha',
    '[d2] *** *** postie *** *** scram-sha',
    '[own] ***',
  ]);
  expect(files.read('../scratch/seen')).toContain('shared-word token-of-two postie nested-word db:shared-word');
  if (target !== 'interpret')
    expect(files.read(`../away/bundle.${target === 'sh' ? 'sh' : 'cjs'}`)).not.toMatch(
      /(shared|nested|native|unread)-word|token-of/,
    );
});

test.each(['node', 'sh'])("an inventory's passwords are masked in a bundle that embeds them: %s", async (target) => {
  const run = await project(WITH_SECRETS).run(target, [], { build: ['--embed-secrets'] });
  expect(lines(run)[0]).toBe('[d1] *** *** postie *** *** scram-sha');
});
