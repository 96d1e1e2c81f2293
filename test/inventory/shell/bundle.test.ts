// What a person sees of the reader, in a whole shell bundle.
import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { AWKS, busyBoxPath, pathWithAwk } from '../../shell-target/busybox.ts';
import { SHELLS, scripted } from '../../shell-target/support.ts';

const SHOP = `
  site:
    web:
      min: 2
      variables:
        workers: { type: integer, default: 4, min: 1 }
        domain: { pattern: '[a-z.]+' }
        tier: { choices: [gold, 'no'], optional: true }
        root: { type: path, default: "/srv/{domain}" }
        key: { secret: true, optional: true }
        db: { type: object, optional: true }
    lb: { max: 1 }
  steps:
    - { hosts: web, batch: 1, print: "{domain} {workers} {root} \${{ key ?? '-' }} \${{ db?.password ?? '-' }}" }
`;

const GOOD = {
  'hosts.ini': `
    spare
    [web]
    w1:2222 ansible_host=10.0.0.1 ansible_user=deploy workers=8 key=k3y wrokers=1
    w2 root=~/shop db='{"password": "pw", "port": 5}'
    [lb]
    gate
    [eu:children]
    web
  `,
  'group_vars/web.yml': 'domain: shop.test\ntier: no\n',
};

const withoutHelp = ({ code, stdout, stderr }) => ({ code, stdout, stderr: stderr.replace(/^ +help: .*\n/gm, '') });

/** Runs the shell bundle, and expects of `scc interpret` the same but for its advice. */
async function runBoth(script, args) {
  const run = withoutHelp(await script.run(args));
  expect(run).toEqual(withoutHelp(await script.scc(['interpret', 's.yaml', ...args])));
  return run;
}

test('lists and uses the hosts as Node does, in every shell', async () => {
  const script = await scripted({ 's.yaml': SHOP, ...GOOD });
  const list = ['-i', 'hosts.ini', '--list-hosts'];
  const { stdout, stderr } = await runBoth(script, list);
  expect(stdout).toContain(
    'w1: deploy@10.0.0.1:2222 (eu, web)\n  workers = 8\n  domain = "shop.test"\n  tier = "no"\n',
  );
  expect(stderr).toContain('hosts.ini:3: the site has no variable wrokers');
  await runBoth(script, [...list, '--format', 'json', '--limit', 'w2,gate']);
  for (const shell of [...SHELLS, ['zsh']]) expect((await script.run(list, { shell })).stdout, `${shell}`).toBe(stdout);
  expect((await script.run(list, { env: { PATH: busyBoxPath(script.away) }, shell: ['sh'] })).stdout).toBe(stdout);
  const run = await runBoth(script, ['-q', '-i', 'hosts.ini', '--no-preflight']);
  expect(run.stdout).toBe('[w1] shop.test 8 /srv/shop.test *** -\n[w2] shop.test 4 ~/shop - ***\n');
});

test('takes 8.0 and 1.5e+3 for whole numbers, as Node does, and not 8.5', async () => {
  const script = await scripted({
    's.yaml': 'site: { web: { variables: { workers: { type: integer } } } }\nsteps: [{ print: x }]',
    'whole.ini': '[web]\nw1 workers=8.0\nw2 workers=1.5e+3\n',
    'broken.ini': '[web]\nw1 workers=8.5\n',
  });
  const { stdout } = await runBoth(script, ['-i', 'whole.ini', '--list-hosts']);
  expect(stdout.match(/workers = .*/g)).toEqual(['workers = 8', 'workers = 1500']);
  expect((await runBoth(script, ['-i', 'broken.ini', '--list-hosts'])).stderr).toContain('a whole number, not 8.5');
});

test('lists every fault against the contract, in the words of Node', async () => {
  const script = await scripted({
    's.yaml': SHOP,
    'hosts.ini': `
      [web]
      w[1:2] workers=many domain=Shop tier=iron
      w3 ansible_port=0 ansible_host=a;b ansible_user=-l ansible_timeout=soon key=[1]
      lb workers=0 domain="{{ nothing }}" ansible_connection=winrm
    `,
  });
  const { code, stderr } = await script.run(['-i', 'hosts.ini']);
  const inNode = await script.scc(['interpret', 's.yaml', '-i', 'hosts.ini']);
  const errors = (text) => text.match(/^error: .*/gm).sort();
  expect(code).toBe(2);
  expect(errors(stderr)).toEqual(errors(inNode.stderr));
  expect(errors(stderr)).toHaveLength(14);
});

const ANY = `
  site:
    all: { variables: { a: { type: any, optional: true } } }
  steps: [{ hosts: all, print: "\${{ a ?? '-' }}" }]
`;

test('reads TOML, text of several lines and a long line of JSON as Node does', async () => {
  const long = Array.from({ length: 200 }, (_, index) => `, \\" ${index},, 😀`);
  const script = await scripted({
    's.yaml': ANY,
    'all/1.toml': `
      [hosts."t.test"] # its own
      port = 2200
      tags = [
        'one', "two",
      ]
      [hosts."t.test".variables]
      a = { k = [1_000, true], "l m" = "\\u00e9" }
    `,
    'all/2.json': JSON.stringify({ g: { hosts: { json: { a: long } } } }).replace('😀', '\\ud83d\\ude00'),
    'all/3.yml': `
      g:
        hosts:
          blocks:
            a:
            - |
              one

                two
            - >-
              three
              four
            - !unsafe '{{ five }}'
    `,
  });
  const { code, stdout } = await runBoth(script, ['-i', 'all', '--list-hosts']);
  expect(code).toBe(0);
  expect(stdout).toContain('a = ["one\\n\\n  two\\n","three four","{{ five }}"]');
  expect(stdout).toContain('t.test: t.test:2200 (one, two)\n  a = {"k":[1000,true],"l m":"é"}');
});

const VAULT = 'a shell bundle cannot open Ansible Vault data, since openssl takes a key only as an argument';
const chain = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const laughs = chain(20, (index) => `v${index}={{ v${index + 1} }}{{ v${index + 1} }}`);

const REFUSED = [
  ['$ANSIBLE_VAULT;1.1;AES256\n6162\n', `:1: ${VAULT}`],
  ['all:\n  vars:\n    unused: !vault |\n      $ANSIBLE_VAULT;1.1;AES256\n', `:3: ${VAULT}`],
  ['all:\n  vars: &shared\n', ':2: a shell bundle cannot read this YAML'],
  ['all:\n\thosts:\n', ':2: a shell bundle cannot read this YAML'],
  ['all:\n  hosts:\n    - h\n', ':3: this is not a valid inventory: this must be a table of hosts'],
  ['#!/bin/sh\n', ':1: this inventory is dynamic'],
  ['h\nh\u00a0a=1', ':2: a shell bundle cannot read this INI'],
  ['h\n\x1a', ':2: this line holds a control character'],
  ['h a="{{ 1 + 1 }}"', ':1: a cannot be honoured: a shell bundle fills in a plain {{ name }}'],
  ['h a="{{ a }}"', ':1: a cannot be honoured: `a` refers to itself'],
  [
    '[a:children]\nb\n[b:children]\na\n[a]\nh',
    ':1: this is not a valid inventory: a group contains itself: a -> b -> a',
  ],
  ['h[1:20001]', ':1: the inventory is past the limit of 20,000 hosts'],
  [`${chain(65, (index) => `[g${index}:children]\ng${index + 1}`)}\n[g65]\nh`, 'past the limit of 64 layers'],
  [`all:\n  vars:\n    a: ${'[{a: '.repeat(60)}`, ':3: this value is past the limit of 50 levels'],
  [`all:\n  vars:\n    a:\n    ${'- '.repeat(120)}`, ':4: this value is past the limit of 50 levels'],
  [`h a=${'('.repeat(120)}`, ':1: this value is past the limit of 50 levels'],
  [`h a={{v0}}\n[all:vars]\n${laughs}\nv20=${'x'.repeat(5000)}`, 'past the limit of 4,000,000 values'],
  ['#'.repeat(8 * 2 ** 20 + 1), 'it is larger than 8 MiB'],
];

test('refuses what it cannot read, and what is past a limit, at its line', async () => {
  const script = await scripted(ANY);
  for (const [content, message] of REFUSED) {
    script.write('hosts', content);
    const run = await script.run(['-i', 'hosts']);
    expect.soft(run).toMatchObject({ code: 2, stdout: '' });
    expect.soft(run.stderr.split('\n')[0]).toContain(message);
  }
});

test.each(AWKS)('%s has the stack for all that is within the limits', async (awk) => {
  const nested = (count) => `${'['.repeat(count)}1${']'.repeat(count)}`;
  const script = await scripted({
    's.yaml': ANY,
    'all/1.ini': `
[g63]
python a=${'('.repeat(48)}1,${')'.repeat(48)}
referring a={{v0}}
blocks
brackets
[all:vars]
${chain(24, (index) => `v${index}=.{{ v${index + 1} }}`)}
v24=end
${chain(63, (index) => `[g${index}:children]\ng${index + 1}`)}`,
    'all/2.yaml': `hosts: {own: {variables: {a: ${nested(46)}}}}`,
    'all/host_vars/blocks': `a:\n${'- '.repeat(49)}1`,
    'all/host_vars/brackets': `a: ${'{k: '.repeat(49)}1${'}'.repeat(49)}`,
  });
  const run = await script.run(['-i', 'all', '--list-hosts'], { env: { PATH: pathWithAwk(script.away, awk) } });
  expect(run).toMatchObject({ code: 0, stderr: '' });
  for (const value of [nested(1), nested(46), nested(49), `"${'.'.repeat(24)}end"`])
    expect(run.stdout).toContain(`a = ${value}\n`);
});

test('refuses a Vault file of variables that a host would get, and no other', async () => {
  const script = await scripted({
    's.yaml': ANY,
    hosts: '[db]\nd\n[e]\n',
    'group_vars/e': '$ANSIBLE_VAULT;1.1;AES256\n',
  });
  expect(await script.run(['-i', 'hosts', '--list-hosts'])).toMatchObject({ code: 0, stdout: 'd: d (db)\n' });
  script.write('group_vars/db/vault.yml', '$ANSIBLE_VAULT;1.1;AES256\n');
  expect((await script.run(['-i', 'hosts'])).stderr).toContain(`group_vars/db/vault.yml:1: ${VAULT}`);
});

test('names and values stay text, and a link back to a folder is followed once', async () => {
  const value = `'"$(touch ran)\`touch ran\`\\`;
  const script = await scripted({
    's.yaml': ANY,
    "it's $(touch ran) */hosts.json": JSON.stringify({ [value]: { hosts: { h: { a: { [value]: [[value]] } } } } }),
  });
  symlinkSync('.', script.path("it's $(touch ran) */again"));
  const { stdout } = await runBoth(script, ['-q', '--no-preflight', '-i', "it's $(touch ran) *"]);
  expect(stdout).toContain(JSON.stringify(value));
  await runBoth(script, ['--list-hosts', '-i', "it's $(touch ran) *"]);
  expect(script.exists('ran')).toBe(false);
});
