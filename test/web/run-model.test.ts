import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { previewResume } from '../../src/ui/model/resume/resume-preview.ts';
import { StoppedRuns } from '../../src/ui/model/resume/stopped-runs.ts';
import { causesOf, hostsByEnding } from '../../src/ui/model/run/causes.ts';
import { RunController } from '../../src/ui/model/run/controller.ts';
import { gridOf } from '../../src/ui/model/run/grid.ts';
import { LogSearch } from '../../src/ui/model/run/log-search.ts';
import { RunLog } from '../../src/ui/model/run/run-log.ts';
import { countText } from '../../src/ui/model/run/step-status.ts';
import { openScenario } from '../../src/ui/model/scenario/scenario.ts';
import { project } from '../support/project.ts';

const HOSTS = 'hosts: { a: { transport: local }, b: { transport: local }, c: { transport: local } }';

async function scenario(yaml) {
  const files = project({ 's.yaml': yaml });
  const choice = { file: files.path('s.yaml') };
  const { program, folder } = await openScenario(choice);
  const options = { folder, cwd: folder, env: { PATH: process.env.PATH, HOME: files.home } };
  const warnings = [];
  const newStore = () => new StoppedRuns(options.env, (message) => warnings.push(message));
  const run = async (more = {}, store = undefined) => {
    const controller = new RunController(program, { ...options, ...more });
    store?.follow({ id: crypto.randomUUID(), title: 's', choice, controller }, program);
    await controller.done;
    return controller;
  };
  return { files, choice, program, options, warnings, newStore, run };
}

const table = ({ state }) => {
  const { hosts, rows } = gridOf(state);
  return rows.map(({ step, status, count, cells }) =>
    [step.label, status, count ? countText(count) : [], ':', hosts.map((host) => cells.get(host)?.status ?? '-')]
      .flat()
      .join(' '),
  );
};

test('a step counts the hosts that it missed, but not those that a condition or `once` left out', async () => {
  const { run } = await scenario(`
    ${HOSTS}
    steps:
      - name: whole
        hosts: all
        max_parallel: 1
        steps:
          - { name: some, when: host.name === 'a', steps: [{ name: inner, print: hi }] }
          - { name: shared, once: true, print: hi }
      - name: broken
        hosts: all
        batch: 1
        steps: [{ name: first, print: hi }, { name: second, assert: "\${{ host.name === 'a' }}" }]
  `);
  expect(table(await run())).toEqual([
    'whole ok : ok ok ok',
    'some ok : ok skipped skipped',
    'inner ok : ok - -',
    'shared ok : ok skipped skipped',
    'broken failed 1 of 3 : ok failed -',
    'first partial 2 of 3 : ok ok -',
    'second failed 1 of 3 : ok failed -',
  ]);
});

test('only what a rollback has wholly taken back is shown as rolled back', async () => {
  const { run, program, options } = await scenario(`
    ${HOSTS}
    steps:
      - name: whole
        hosts: all
        batch: 1
        rollback: all
        steps:
          - { name: early, when: host.name === 'a', write: { content: x, destination: early } }
          - { name: keep, when: host.name === 'a', commit: true }
          - { name: file, write: { content: x, destination: "\${{ host.name }}.conf" } }
          - name: mixed
            steps:
              - { name: undone, local: 'true', undo: [{ name: back, local: 'true' }] }
              - { name: left, when: host.name === 'c', local: 'true' }
          - { name: probe, assert: "\${{ host.name !== 'c' }}" }
  `);
  const { hosts, rows } = gridOf((await run()).state);
  const changes = Object.fromEntries(
    rows.map(({ step, cells }) => [step.label, hosts.map((host) => cells.get(host)?.change ?? '-').join(', ')]),
  );
  expect(changes).toMatchObject({
    whole: 'changed, rolled back, -',
    early: 'changed, -, -',
    file: 'rolled back, rolled back, rolled back',
    mixed: 'rolled back, rolled back, -',
    undone: 'rolled back, rolled back, rolled back',
    left: '-, -, -',
  });
  const { notes } = await previewResume(program, options, { resume: true });
  expect(notes.join('\n')).toContain('"undone"');
  expect(notes.join('\n')).not.toContain('"back"');
});

test('of the steps before `from`, only those that had finished are shown as done earlier', async () => {
  const { run, program, options } = await scenario(`
    steps:
      - { name: whole, steps: [{ name: one, local: 'true' }] }
      - { name: half, steps: [{ name: two, local: 'true' }, { name: fails, local: 'false' }] }
      - { name: last, for_each: [x, y], local: 'true' }
  `);
  await run();
  expect((await previewResume(program, options, {})).line).toBe('Will run: fails, last.');
  expect((await previewResume(program, options, { from: 'nowhere' })).refusals[0].message).toContain('names no step');
  expect(table(await run({ resume: true, from: 'last' }))).toEqual([
    ...['whole earlier : -', 'one earlier : earlier'],
    ...['half skipped : -', 'two earlier : earlier', 'fails skipped : skipped'],
    'last ok : ok',
  ]);
});

test('hosts share a cause only if their last attempts said the same', async () => {
  const { run } = await scenario(`
    ${HOSTS}
    steps:
      - hosts: all
        retry: 2
        local: if [ {attempt} = 1 ]; then echo \${{ host.name }}; else echo \${{ host.name === 'c' }}; fi; exit 1
  `);
  const { state, log } = await run();
  const causes = causesOf(state.result.errors, log.lines);
  expect(causes.map(({ hosts, lastLines }) => [hosts, lastLines.map(({ text }) => text)])).toEqual([
    [['a', 'b'], ['false']],
    [['c'], ['true']],
  ]);
});

test('a host that had failed before a cancel is still failed', async () => {
  const { program, options } = await scenario(`
    ${HOSTS}
    steps: [{ hosts: all, batch: 1, max_failures: 1, local: 'test \${{ host.name }} = b && echo ready && sleep 60' }]
  `);
  const listener = ({ type }) => void (type === 'output' && controller.cancel());
  const controller = new RunController(program, { ...options, listener });
  expect(Object.fromEntries(hostsByEnding(await controller.done))).toEqual({
    failed: ['a'],
    cancelled: ['b'],
    untouched: ['c'],
  });
});

test('a stopped run goes with its journal, and a record that cannot be read is named', async () => {
  const { files, choice, run, newStore, warnings } = await scenario('steps: [{ local: test -e mended }]');
  const store = newStore();
  await run({}, store);
  await run({ dryRun: true }, store);
  expect([store.find(choice).isRestored, newStore().find(choice).isRestored]).toEqual([undefined, true]);
  for (const other of [{ environment: 'other' }, { inventories: ['other.ini'] }])
    expect(store.find({ ...choice, ...other })).toBeUndefined();

  await run({ resume: true });
  expect([store.find(choice), newStore().find(choice)]).toEqual([undefined, undefined]);

  const folder = join(files.home, '.local/state/scc/stopped');
  const record = join(folder, readdirSync(folder)[0]);
  for (const text of ['{"version":2}', '{"vers']) {
    writeFileSync(record, text);
    expect(newStore().find(choice)).toBeUndefined();
  }
  expect(warnings).toEqual([expect.stringContaining('it has version 2'), expect.stringContaining(record)]);

  rmSync(folder, { recursive: true });
  writeFileSync(folder, '');
  await run({}, store);
  expect([store.find(choice).controller.state.result.status, warnings.length]).toEqual(['failed', 3]);
});

test('escapes leave no junk, and a search finds every word, wherever the output was cut', () => {
  const escapes = [
    '\x1b7',
    '\x1b8',
    '\x1b(B',
    '\x1b[38;5;9m',
    '\x1b]0;title\x07',
    '\x1bP1$r\x1b\\',
    '\x1b#8',
    '\x0f',
    '|\b',
  ];
  const words = Array.from({ length: 900 }, (_, index) => `<word${index}😀>`);
  const bytes = Buffer.from(`${words.map((word, index) => escapes[index % escapes.length] + word).join('')}\n`);
  for (const size of [7, 61, 2003, bytes.length]) {
    const log = new RunLog();
    for (let at = 0; at < bytes.length; at += size)
      for (const key of ['1', '2'])
        log.record({ type: 'output', step: { key }, stream: 'stdout', data: bytes.subarray(at, at + size) }, 0);
    const textOf = (lines) => lines.flatMap(({ step, text }) => (step === '1' ? text : [])).join('');
    expect(textOf(log.lines), `in pieces of ${size}`).toBe(words.join(''));
    const missed = words.filter((word) => {
      const search = new LogSearch(word);
      return !textOf(log.lines.flatMap((line) => search.take(line))).includes(word);
    });
    expect(missed).toEqual([]);
  }
});

test("a failure whose text ends in the word 'interrupted' is no cancel", () => {
  const hosts = ['a', 'b'].map((name) => ({ name, status: 'failed', changed: 0 }));
  const errors = [
    { step: { host: 'a' }, message: 'rsync: interrupted' },
    { step: { host: 'b' }, message: 'interrupted' },
  ];
  expect(Object.fromEntries(hostsByEnding({ hosts, errors }))).toEqual({ failed: ['a'], cancelled: ['b'] });
});

test("the preview of a resumed run goes to no host, even under the command line's --history", async () => {
  const { program, options, run } = await scenario(`${HOSTS}\nhistory: true\nsteps: [{ name: mend, local: "false" }]`);
  await run();
  expect((await previewResume(program, { ...options, visit: 'history' }, {})).line).toBe('Will run: mend.');
});
