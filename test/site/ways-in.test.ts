import { describe, expect, test } from 'vitest';
import { interpret } from '../../src/index.ts';
import { overStdio, textOf } from '../mcp/support.ts';
import { lines, NODE_TARGETS, project } from '../support/project.ts';
import { openTui } from '../terminal-ui/support.ts';
import { serve } from '../web/support.ts';
import { SHOP, SHOP_HOSTS, said, siteProject } from './support.ts';

const shop = () => project({ 's.yaml': SHOP, 'hosts.ini': SHOP_HOSTS });

test("-i takes the place of a scenario's inventory, and its hosts still apply", async () => {
  const p = project({
    's.yaml':
      'inventory: production.ini\nhosts: { own: { password: "{word}", variables: { word: hunter22 } } }\nsteps: [{ hosts: all, batch: 1, print: "${{ host.name }}" }]',
    'production.ini': 'live\n',
    'sub/staging.ini': 'trial api_token=abcdefgh n=1\n',
  });
  expect(lines(await p.run('interpret', ['-i', 'sub/staging.ini']))).toEqual(['[trial] trial', '[own] own']);
  const fromBelow = await p.scc(['interpret', '../s.yaml', '-i', 'staging.ini', '-i', 'a,', '--list-hosts'], {
    cwd: p.path('sub'),
  });
  expect(lines(fromBelow)).toEqual(['trial: trial', '  n = 1', 'a: a', 'own: own', '  word = ***']);
  expect(lines(await p.run('node', [], { build: ['-i', 'a,'] }))).toEqual(['[a] a', '[own] own']);
});

test("an inventory in scc's own format may read the environment, and nothing else", async () => {
  const p = await siteProject('interpret', {
    's.yaml': 'site: { web: { variables: { note: {} } } }\nsteps: [{ hosts: web, print: "{note}" }]',
    'hosts.toml': `[hosts.w]\ntags = "web"\ntransport = "local"\nconnect_timeout = 5\ntty = false\nvariables.note = '{env:NOTE} \\{kept} \${HOME}'\n`,
    'bad.yaml':
      'hosts:\n  gate: { host: 192.0.2.1 }\n  w:\n    tags: web\n    jump: gate\n    variables: { note: "{other}" }\n',
  });
  expect(lines(await p.run('-i hosts.toml', { env: { NOTE: 'hello' } }))).toEqual(['[w] hello {kept} ${HOME}']);
  expect(said(await p.run('-i hosts.toml'), 'error')).toEqual([
    'hosts.toml:6: note cannot be honoured: NOTE is not set in the environment',
  ]);
  expect(said(await p.run('-i bad.yaml'), 'error')).toEqual([
    'bad.yaml:5: the jump host gate is in no group of the site',
    'bad.yaml:6: note cannot be honoured: of the placeholders, only {env:NAME} works in this inventory',
  ]);
});

test('a key such as no: inside a variable is false, as in Ansible', async () => {
  const p = project({
    's.yaml': 'inventory: h.yml\nsteps: [{ hosts: all, print: "${{ Object.keys(answers).join() }} {no}" }]',
    'h.yml': 'all:\n  hosts:\n    h:\n      no: name\n      answers: { no: 1, "yes": 2, ~: 3, On: 4, 1.10: 5 }\n',
  });
  expect(lines(await p.run('interpret'))).toEqual(['[h] false,yes,null,true,1.10 name']);
});

describe.each(NODE_TARGETS)('--resume on %s', (target) => {
  test('goes on with the same hosts and a mended secret, and with no others', async () => {
    const hosts = (n, key) => `[web]\nme@a n=${n}\nme@a@b n=2\n[all:vars]\nansible_connection=local\nkey=${key}\n`;
    const p = await siteProject(target, {
      's.yaml': `
        site: { web: { variables: { n: {}, key: { secret: true } } } }
        steps:
          - { hosts: web, batch: 1, local: "echo {n} >>log" }
          - { hosts: web, batch: 1, local: "echo {n}{key} | grep -q -e ^1 -e right && echo second {n} >>log" }
      `,
      'hosts.ini': hosts(1, 'wrong-key'),
      'changed.ini': hosts(3, 'right-key'),
      'mended.ini': `# moved down a line\n${hosts(1, 'right-key')}`,
    });
    expect((await p.run('-i hosts.ini')).code).toBe(1);
    expect(said(await p.run('-i changed.ini --resume'), 'error')).toEqual([
      expect.stringMatching(/: the inventory has changed$/),
    ]);
    expect((await p.run('-i mended.ini --resume')).code).toBe(0);
    expect(p.read('log')).toBe('1\n2\nsecond 1\nsecond 2\n');
  });
});

test('--strict refuses an inventory that has a misspelt variable', async () => {
  const p = project({ 's.yaml': SHOP, 'hosts.ini': SHOP_HOSTS.replace('workers', 'wrokers') });
  const { code, stdout, stderr } = await p.run('interpret', ['-i', 'hosts.ini', '--strict']);
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringContaining('the site has no variable wrokers')]);
});

test('the library takes inventories', async () => {
  const { dir: cwd, home } = shop();
  const options = { cwd, env: { PATH: process.env.PATH, HOME: home } };
  expect(await interpret('s.yaml', options)).toMatchObject({ status: 'refused', exitCode: 2 });
  const { status, hosts } = await interpret('s.yaml', { ...options, inventories: ['hosts.ini'] });
  expect([status, hosts.map(({ name }) => name)]).toEqual(['ok', ['w1', 'w2', 'gate']]);
});

test('scc inspect shows the contract, and a change to it', async () => {
  const p = shop();
  await p.scc(['build', 's.yaml', '-o', 'old.cjs']);
  p.write('s.yaml', SHOP.replace('min: 2', 'min: 3'));
  await p.scc(['build', 's.yaml', '-o', 'new.cjs']);
  const { code, stdout } = await p.scc(['inspect', 'old.cjs', 'new.cjs']);
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/- {2}web: \(hosts: 2 or more\)\n\+ {2}web: \(hosts: 3 or more\)/),
  ]);
});

test('MCP serves a site, and does not start without its hosts', async () => {
  const p = project({
    's.yaml': 'site: { web: {} }\nsequences: { names: { steps: [{ hosts: web, print: "${{ host.name }}" }] } }',
    'hosts.ini': '[web]\nw1 ansible_connection=local\n',
  });
  expect(said(await p.scc(['mcp', 's.yaml']), 'error')).toEqual(['this scenario takes its hosts from an inventory']);
  expect(textOf(await (await overStdio(p, ['s.yaml', '-i', 'hosts.ini'])).call('names'))).toContain('w1');
});

test('the web page runs a site, and says what it needs without -i', async () => {
  const p = shop();
  const choice = { file: p.path('s.yaml') };
  const lacking = await (await serve(p, ['s.yaml'])).api('scenario', choice);
  expect([lacking.runnable, lacking.problems]).toMatchObject([
    undefined,
    [
      {
        message: 'this scenario takes its hosts from an inventory',
        help: 'choose one in the form, or start scc with -i FILE; --inventory-template prints one to fill in',
      },
    ],
  ]);
  const page = await serve(p, ['s.yaml', '-i', 'hosts.ini']);
  const { id } = await page.api('run', { ...choice, values: {}, dryRun: false });
  expect((await page.ended(id)).result).toMatchObject({
    status: 'ok',
    hosts: [{ name: 'w1' }, { name: 'w2' }, { name: 'gate' }],
  });
});

test('the terminal UI runs a site', async () => {
  const terminal = await openTui(shop(), ['s.yaml', '-i', 'hosts.ini']);
  await terminal.sees('Dry run');
  await terminal.press('Enter');
  await terminal.sees('run again', /3 hosts|gate/);
});
