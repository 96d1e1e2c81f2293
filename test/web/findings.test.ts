// The page's preflight, check and apply, rollback, history and undo, on hosts that are reached over SSH.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { down } from '../preflight/support.ts';
import { lab } from '../support/lab.ts';
import { dedent, project } from '../support/project.ts';
import { CHROMIUM, eventually, open, shareBrowser } from './browser.ts';
import { cardsOf, rowsOf } from './findings-support.ts';
import { serve } from './support.ts';

/** A scenario on the hosts w1 and w2, in which HERE is a path of the current host's. Its name keeps its records apart. */
async function fleet(yaml, files = {}, hosts = {}) {
  const server = await lab();
  const named = {
    w1: { host: '127.0.0.2', port: server.port },
    w2: { host: '127.0.0.3', port: server.port },
    ...hosts,
  };
  const credentials = { username: server.users.plain, private_key: server.key };
  const head = `name: shop-${crypto.randomUUID()}\nhosts: ${JSON.stringify(named)}\ncredentials: ${JSON.stringify(credentials)}\n`;
  const made = project({
    's.yaml': head + dedent(yaml).replaceAll('HERE', '{env:SCRATCH}/${{ host.name }}'),
    ...files,
  });
  return {
    ...made,
    args: ['s.yaml', ...server.args],
    left: () =>
      Object.fromEntries(
        readdirSync(made.scratch).map((name) => [name, readFileSync(join(made.scratch, name), 'utf8')]),
      ),
  };
}

const CONFIGURE = `
  variables: { required: { workers: { label: Workers, default: '4' }, edition: { default: plain } } }
  steps:
    - hosts: all
      steps:
        - { name: configure, write: { content: "<b>workers</b> {workers}\\n", destination: 'HERE.conf', remote: true } }
        - { name: upload, sftp_copy: { source: 'pages/{edition}.txt', destination: 'HERE.txt' } }
        - { name: restart, remote: 'echo restarted >HERE.log' }
`;
const PAGES = { 'pages/plain.txt': 'welcome\n' };

describe.skipIf(!CHROMIUM)('the page', { timeout: 180_000 }, () => {
  shareBrowser();

  test('shows the preflight, asked for alone and when it refuses a run', async () => {
    const files = await fleet(
      `
      requires: [{ hosts: w2, that: facts.memory_mb < 1, message: too large }]
      steps: [{ hosts: all, remote: 'touch HERE' }]`,
      {},
      { gate: await down() },
    );
    const { page, button, verdict } = await open(files, files.args);
    const table = ['w2 ok – – – failed', 'gate failed – – – –', 'w1 ok – – – –'];
    await button('Preflight').click();
    await eventually(() => rowsOf(page, 'Preflight')).toEqual(table);
    expect(await page.locator('.summary').textContent()).toContain('· preflight');

    await button('Run').click();
    await eventually(() => page.locator('.summary').textContent()).not.toContain('· preflight');
    await verdict('Refused');
    await eventually(() => rowsOf(page, 'Preflight')).toEqual(table);
    expect(await page.locator('.errors').textContent()).toContain('w2: too large');
    expect(files.left()).toEqual({});
  });

  test('shows what a check would change, and applies only what was checked', async () => {
    const files = await fleet(CONFIGURE, PAGES);
    await files.scc(['interpret', ...files.args, '--limit', 'w2']);
    const before = files.left();
    const { page, button } = await open(files, files.args);
    await page.getByLabel('Workers').fill('8');
    await button('Check').click();
    await eventually(() => cardsOf(page)).toEqual([
      'w1 2 changes, 1 step not checked',
      'w2 1 change, 1 step not checked',
    ]);
    const w2 = page.locator('.host-card', { hasText: 'w2.conf' });
    expect(await w2.locator('del').textContent()).toBe('-<b>workers</b> 4');
    expect(await w2.locator('ins').textContent()).toBe('+<b>workers</b> 8');
    expect(await w2.textContent()).toContain('would run: echo restarted');
    expect(await page.locator('.follow-up p').textContent()).toMatch(/3 changes on 2 hosts.* 2 steps/);

    const refuses = async (text) => {
      await button('Apply').click();
      await page.locator('.fault', { hasText: `${text} changed since the check` }).waitFor();
    };
    await page.getByLabel('Workers').fill('9');
    await refuses('the input workers has');
    await page.getByLabel('Workers').fill('8');
    files.write('pages/plain.txt', 'WELCOME\n');
    await refuses('pages/plain.txt has');
    files.write('pages/plain.txt', 'welcome\n');
    const scenario = files.read('s.yaml');
    // Until it has read the file again, the page would refuse any run.
    const save = (text) => {
      files.write('s.yaml', text);
      return page.reload();
    };
    await save(scenario.replace('127.0.0.3', '127.0.0.4'));
    await refuses('the inventory has');
    await save(scenario.replace('restarted', 'stopped'));
    await refuses('the scenario has');
    expect(files.left()).toEqual(before);

    await save(scenario);
    await button('Apply').click();
    await eventually(files.left).toMatchObject({
      'w1.conf': '<b>workers</b> 8\n',
      'w2.conf': '<b>workers</b> 8\n',
      'w1.txt': 'welcome\n',
      'w1.log': 'restarted\n',
    });
  });

  test("cannot undo the command line's --check", async () => {
    const files = await fleet(`history: true\n${dedent(CONFIGURE)}`, PAGES);
    const { scc, page, button } = await open(files, [...files.args, '--check']);
    await button('Check').click();
    await page.locator('.follow-up', { hasText: 'started with --check' }).waitFor();
    expect([await button('Run').isDisabled(), await button('Apply').count()]).toEqual([true, 0]);
    const { run } = (await scc.api('progress')).cursor;
    for (const kind of ['run', 'apply', 'undo'])
      expect((await scc.api('run', { file: 's.yaml', kind, run })).message).toContain('started with --check');
    const { id } = await scc.api('run', { file: 's.yaml', dryRun: false });
    expect((await scc.ended(id)).check).toBe(true);
    expect(files.left()).toEqual({});
  });

  test('shows what a rollback reversed and what it left', async () => {
    const files = await fleet(`
      steps:
        - hosts: all
          batch: 1
          rollback: all
          steps:
            - write: { content: new, destination: 'HERE.conf', remote: true }
            - { name: migrate, when: host.name === "w1", remote: 'touch HERE.migrated' }
            - { remote: 'test \${{ host.name }} = w1', read_only: true }`);
    const { page, button } = await open(files, files.args);
    await button('Run').click();
    await eventually(() => cardsOf(page)).toEqual(['w2 1 reversed', 'w1 1 reversed, 1 not reversed']);
    expect(await page.locator('.host-card li').allTextContents()).toEqual([
      expect.stringMatching(/^reversed .*w2\.conf/),
      expect.stringMatching(/^reversed .*w1\.conf/),
      expect.stringMatching(/^not reversed .*(migrate)/),
    ]);
    expect(files.left()).toEqual({ 'w1.migrated': '' });
    await page.getByRole('tab', { name: 'Hosts' }).click();
    expect(await page.locator('.grid tbody tr').nth(1).locator('td').allTextContents()).toEqual([
      'rolled back',
      'rolled back',
    ]);
  });

  test('lists the history, and undoes only the run that it has shown', async () => {
    const files = await fleet(`
      history: true
      variables: { required: { release: {} } }
      steps: [{ hosts: all, write: { content: '{release}', destination: 'HERE', remote: true } }]`);
    const deploy = (...args) => files.scc(['interpret', ...files.args, ...args]);
    await deploy('--var', 'release=1');
    const { page, button } = await open(files, files.args);
    await button('Undo…').click();
    await eventually(() => cardsOf(page)).toEqual(['w2 1 to reverse', 'w1 1 to reverse']);

    await deploy('--var', 'release=2', '--limit', 'w1');
    await button('Undo this run').click();
    await page.locator('.errors', { hasText: 'another run has become the one to undo' }).waitFor();
    expect(files.left()).toEqual({ w1: '2', w2: '1' });

    await button('Undo…').click();
    await page.locator('.follow-up', { hasText: 'stands on 1 host' }).waitFor();
    await button('Undo this run').click();
    await eventually(() => cardsOf(page)).toEqual(['w1 1 reversed']);
    expect(files.left()).toEqual({ w1: '1', w2: '1' });

    await button('History').click();
    await eventually(() => cardsOf(page)).toEqual(['w1 2 runs', 'w2 1 run']);
    const [undone, standing] = await page.locator('.host-card li').allTextContents();
    expect(undone).toMatch(/UTC ok, undone .*inputs release=2.*w1 reversed$/);
    expect(standing).toMatch(/UTC okby .*inputs release=1.*w1 $/);
  });
});

test('an apply or an undo that nothing has shown is refused, and --dry-run allows only itself', async () => {
  const files = project({ 's.yaml': 'history: true\nserver: { transport: local }\nsteps: [{ local: touch ran }]' });
  const [free, dry] = await Promise.all([serve(files, ['s.yaml']), serve(files, ['s.yaml', '--dry-run'])]);
  const ask = async ({ api }, kind, run) => (await api('run', { file: 's.yaml', kind, run })).message;
  expect(await ask(free, 'apply')).toContain('follows a finished check');
  const { id } = await free.api('run', { file: 's.yaml', kind: 'check' });
  await free.ended(id);
  await eventually(() => ask(free, 'undo', id)).toContain('follows a finished undo-check');
  expect(await ask(free, 'deploy')).toContain('must be one of run, dry-run');
  for (const kind of ['run', 'check', 'preflight', 'history'])
    expect(await ask(dry, kind)).toContain('started with --dry-run');
  expect(files.exists('ran')).toBe(false);
});

test('an apply minds the files of an uploaded folder, scripts and env files, but not what is excluded', async () => {
  const files = project({
    's.yaml': `
      server: { transport: local }
      env_files: [shop.env]
      steps:
        - sftp_copy: { source: site, destination: '{env:SCRATCH}/site', exclude: ['*.log'] }
        - remote: { script: start.sh }`,
    'site/index.html': 'welcome\n',
    'start.sh': 'echo started\n',
    'shop.env': 'MODE=live\n',
  });
  const { api, ended } = await serve(files, ['s.yaml']);
  const { id: run } = await api('run', { file: 's.yaml', kind: 'check' });
  await ended(run);
  const apply = () => api('run', { file: 's.yaml', kind: 'apply', run });
  const names = ['site/new.html', 'start.sh', 'shop.env'];
  for (const name of names) files.write(name, 'MODE=other\n');
  await eventually(async () => (await apply()).message).toContain('have changed since the check');
  expect((await apply()).message.split(' have ')[0].split(', ').sort()).toEqual(names.toSorted());

  const { id: again } = await api('run', { file: 's.yaml', kind: 'check' });
  await ended(again);
  files.write('site/access.log', 'GET /\n');
  await eventually(() => api('run', { file: 's.yaml', kind: 'apply', run: again })).toHaveProperty('id');
  await eventually(() => readdirSync(files.scratch)).toEqual(['site']);
});

test('a page that was held to some steps cannot undo a whole run', async () => {
  const files = project({
    's.yaml': 'history: true\nserver: { transport: local }\nsteps: [{ name: greet, remote: "true" }]',
  });
  const { api } = await serve(files, ['s.yaml', '--only', 'greet']);
  const { kinds } = await api('scenario', { file: 's.yaml' });
  expect(kinds.filter((kind) => /undo|history/.test(kind))).toEqual(['history']);
  expect((await api('run', { file: 's.yaml', kind: 'undo-check' })).help).toContain('without --only');
});
