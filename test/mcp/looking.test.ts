// The tools that scc adds to a scenario's own: check, preflight, history and undo.

import { expect, test } from 'vitest';
import { site } from '../records/support.ts';
import { project } from '../support/project.ts';
import { overStdio, textOf } from './support.ts';

const hintsOf = async (client) =>
  Object.fromEntries((await client.listTools()).tools.map(({ name, annotations }) => [name, annotations]));

const SHOP = `
  history: true
  hosts: { a: { transport: local }, b: { transport: local } }
  sequences:
    deploy:
      inputs: { workers: { type: integer }, fails: { type: boolean, default: false } }
      steps:
        - hosts: all
          batch: 1
          rollback: all
          steps:
            - name: configure
              write: { content: "workers {workers}\\n", destination: "{env:SCRATCH}/\${{ host.name }}.conf", remote: true }
            - { name: announce, when: fails, remote: "touch {env:SCRATCH}/announced" }
            - { name: probe, when: fails, remote: "test \${{ host.name }} = a", read_only: true }
`;

test('a check names each change and makes none; history and undo follow the real call', async () => {
  const shop = site('interpret', SHOP);
  shop.shell('echo workers 2 > a.conf; echo workers 4 > b.conf');
  const client = await overStdio(shop, ['s.yaml']);
  expect(await hintsOf(client)).toEqual({
    deploy: undefined,
    check_deploy: { readOnlyHint: true },
    preflight_deploy: { readOnlyHint: true },
    history: { readOnlyHint: true },
    check_undo: { readOnlyHint: true },
    undo: { readOnlyHint: false, destructiveHint: true, idempotentHint: false },
  });
  const confs = () => shop.shell('cat a.conf b.conf');
  const write = expect.stringContaining('a.conf');

  const check = await client.call('check_deploy', { workers: 4 });
  expect(check.structuredContent).toMatchObject({
    changed: 1,
    hosts: [
      { name: 'a', changed: 1 },
      { name: 'b', changed: 0 },
    ],
    changes: [
      {
        hosts: ['a'],
        steps: [{ label: 'configure', changes: [write], diff: expect.stringContaining('-workers 2\n+workers 4') }],
      },
    ],
  });
  expect(textOf(check)).toContain('+workers 4');
  const preflight = await client.call('preflight_deploy', { workers: 4 });
  expect(preflight.structuredContent.preflight.hosts).toMatchObject([{ login: 'ok' }, { login: 'ok' }]);
  expect(textOf(preflight)).toMatch(/host +login/);
  expect(confs()).toBe('workers 2\nworkers 4\n');

  const applied = await client.call('deploy', { workers: 4 });
  expect(applied.structuredContent).toMatchObject({ result: null, changed: 1, changes: [{ hosts: ['a'] }] });
  const history = await client.call('history');
  expect(history.structuredContent.history).toMatchObject([{ host: 'a', runs: [{ ending: 'ok' }] }, { runs: [] }]);
  expect(textOf(history)).toContain('workers=4');
  const foreseen = await client.call('check_undo');
  expect(foreseen.structuredContent.reversals).toEqual([{ host: 'a', what: write, outcome: 'reversed' }]);
  expect(confs()).toBe('workers 4\nworkers 4\n');
  const undone = await client.call('undo');
  expect(undone.structuredContent.reversals).toEqual([{ host: 'a', what: write, outcome: 'reversed' }]);
  expect(confs()).toBe('workers 2\nworkers 4\n');
  expect(await client.call('undo')).toMatchObject({ isError: true, structuredContent: { exit_code: 2 } });
});

test('a check lists the commands that it cannot judge, and a failed call what its rollback did and left', async () => {
  const shop = site('interpret', SHOP);
  const client = await overStdio(shop, ['s.yaml']);
  const check = await client.call('check_deploy', { workers: 4, fails: true });
  expect(check.structuredContent.changes[0].steps[1]).toMatchObject({
    label: 'announce',
    changes: [],
    notes: [expect.stringMatching(/^would run: touch/)],
  });
  expect(shop.shell('ls')).toBe('');
  const { isError, structuredContent } = await client.call('deploy', { workers: 4, fails: true });
  expect([isError, structuredContent.exit_code]).toEqual([true, 5]);
  expect(structuredContent.reversals).toEqual(
    expect.arrayContaining([
      { host: 'a', what: expect.stringContaining('a.conf'), outcome: 'reversed' },
      expect.objectContaining({ host: 'b', what: 'announce: it has no `undo`', outcome: 'left' }),
    ]),
  );
});

test("scc's tools give way to a scenario's names, and to what the operator allows", async () => {
  const p = project({
    'scenario.yaml': `
      history: true
      server: { transport: local }
      sequences:
        undo: { steps: [{ local: echo mine }] }
        history: { steps: [{ local: "true" }] }
        check_history: { steps: [{ local: "true" }] }`,
  });
  const client = await overStdio(p);
  expect(Object.keys(await hintsOf(client))).toEqual([
    ...['undo', 'history', 'check_history', 'check_undo_2', 'check_history_2', 'check_check_history'],
    ...['history_2', 'check_undo', 'undo_2'],
  ]);
  expect(textOf(await client.call('undo'))).toBe('mine');
  expect(await hintsOf(await overStdio(p, ['--check']))).not.toHaveProperty('undo_2');
  expect(Object.keys(await hintsOf(await overStdio(p, ['--dry-run'])))).toEqual(['undo', 'history', 'check_history']);
});

test("a check is not marked read-only if it runs an input's command, or keeps host keys", async () => {
  const p = project({
    'scenario.yaml': 'variables: { required: { build: { command: ./next } } }\nsteps: [{ print: "{build}" }]',
  });
  const hint = async (...args) => (await hintsOf(await overStdio(p, args))).check_scenario.readOnlyHint;
  const hints = [hint(), hint('--var', 'build=1'), hint('--var', 'build=1', '--accept-new-host-keys')];
  expect(await Promise.all(hints)).toEqual([false, true, false]);
});

test('a call chooses among the offered inventories by name, and can name no other', async () => {
  const p = project({
    'scenario.yaml': `
      site: { web: { variables: { workers: { type: integer } } } }
      requires: [{ that: workers > 1, message: too few workers }]
      sequences:
        names: { inputs: { inventory: { default: x } }, steps: [{ hosts: web, print: "\${{ host.name }} {inventory}" }] }`,
    'trial.ini': '[web]\nt1 ansible_connection=local workers=1\n',
    'live.ini': '[web]\nl1 ansible_connection=local workers=2\n',
    'bad.ini': '[web]\nb1 workers=many\n',
  });
  const offer = (...names) => names.flatMap((name) => ['--offer-inventory', `${name}=${name}.ini`]);
  const client = await overStdio(p, offer('trial', 'live'));
  expect((await client.listTools()).tools[0].inputSchema).toMatchObject({
    required: ['inventory_2'],
    properties: { inventory_2: { enum: ['trial', 'live'] }, inventory: { default: 'x' } },
  });
  expect(textOf(await client.call('names', { inventory_2: 'live' }))).toBe('[l1] l1 x');
  expect(await client.call('preflight_names', { inventory_2: 'trial' })).toMatchObject({
    isError: true,
    structuredContent: { exit_code: 2, preflight: { hosts: [{ name: 't1', requires: 'failed' }] } },
  });
  for (const given of [{}, { inventory_2: 'live.ini' }])
    expect(textOf(await client.call('names', given))).toBe('Nothing was run: inventory_2 must be one of trial, live');

  for (const [args, fault] of [
    [offer('live', 'bad'), 'bad.ini:2'],
    [[...offer('live'), '-i', 'trial.ini'], '-i cannot go with --offer-inventory'],
    [['--offer-inventory', 'live.ini'], 'takes NAME=FILE'],
  ])
    expect(await p.scc(['mcp', ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(fault) });
});

test("a user's text that looks like scc's own words does not change what a result says", async () => {
  const shop = site(
    'interpret',
    `
    history: true
    hosts: { "a: b": { transport: local } }
    variables: { required: { fails: { type: boolean, default: false } } }
    steps:
      - hosts: all
        rollback: all
        steps:
          - write: { content: new, destination: "{env:SCRATCH}/motd (reversed)", remote: true }
          - { name: announce, when: fails, remote: "true" }
          - { when: fails, remote: "false", read_only: true }`,
  );
  const client = await overStdio(shop, ['s.yaml']);
  const [{ name }] = (await client.listTools()).tools;
  await client.call(name);
  const [{ runs }] = (await client.call('history')).structuredContent.history;
  expect(runs[0].changes).toEqual([{ what: expect.stringMatching(/motd \(reversed\)$/) }]);
  expect(Object.keys(runs[0].facts)).toContain('by');
  expect((await client.call(name, { fails: true })).structuredContent.reversals).toEqual([
    { host: 'a: b', outcome: 'left', what: 'announce: it has no `undo`' },
  ]);
});

test('a check that asks pip is not marked read-only', async () => {
  const p = project({
    's.yaml': `
      server: { transport: local }
      sequences: { install: { steps: [pip: { name: shop }] }, greet: { steps: [remote: id] } }`,
    'site.yml': '- { hosts: localhost, tasks: [pip: { name: shop }] }',
  });
  const [scenario, playbook] = await Promise.all(
    ['s.yaml', 'site.yml'].map(async (file) => hintsOf(await overStdio(p, [file]))),
  );
  const tools = [scenario.check_install, playbook.check_site, scenario.check_greet, scenario.preflight_install];
  expect(tools.map(({ readOnlyHint }) => readOnlyHint)).toEqual([false, false, true, true]);
});
