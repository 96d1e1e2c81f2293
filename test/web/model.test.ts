import { expect, test } from 'vitest';
import { problemWith } from '../../src/ui/model/form/field.ts';
import { formFields } from '../../src/ui/model/form/form.ts';
import { RunController } from '../../src/ui/model/run/controller.ts';
import { gridOf, mostUrgent } from '../../src/ui/model/run/grid.ts';
import { RunLog } from '../../src/ui/model/run/run-log.ts';
import { treeRows } from '../../src/ui/model/run/tree.ts';
import { openScenario } from '../../src/ui/model/scenario/scenario.ts';
import { project } from '../support/project.ts';

const opened = (yaml, inputs) => openScenario({ file: project({ 's.yaml': yaml }).path('s.yaml'), inputs });

test('the tree and the grid tell hosts, items, attempts and handlers apart', async () => {
  const { program, folder } = await opened(`
    hosts: { a: { transport: local }, b: { transport: local } }
    steps:
      - { name: flaky, retry: 2, steps: [{ name: once, local: 'test -e seen || ! touch seen' }] }
      - name: each
        hosts: all
        batch: 1
        for_each: [x, y]
        local: test {item} = x
        on-fail: [{ name: undo, print: undone }]
      - { name: never, print: hi }
  `);
  const run = new RunController(program, { folder, cwd: folder, env: { PATH: process.env.PATH, HOME: folder } });
  await run.done;
  expect(treeRows(run.state).map(({ depth, title, status }) => `${'  '.repeat(depth)}${title} ${status}`)).toEqual([
    ...['flaky ok', '  once failed', '  once ok'],
    ...['each failed', '  a failed', '    x ok', '    y failed', '      undo ok'],
    'never unreached',
  ]);
  const { hosts, rows } = gridOf(run.state);
  expect([hosts, mostUrgent(hosts, rows, 2)]).toEqual([
    ['', 'a', 'b'],
    ['a', ''],
  ]);
  expect(
    rows.map(({ step, cells }) => [step.label, ...hosts.map((host) => cells.get(host)?.status ?? '-')].join(' ')),
  ).toEqual(['flaky - - -', 'once ok - -', 'each - failed -', 'undo - ok -', 'never - - -']);
});

test('each type has its control, and is judged as a run would judge it', async () => {
  const scenario = await opened(
    `
    variables:
      required:
        port: { type: integer, max: 10 }
        on: { type: boolean, default: true }
        sure: { type: boolean }
        zones: { type: list, choices: [a, b], default: [a] }
        ids: { type: list, items: integer, optional: true }
        data: { type: object }
        when: { default: '{now}', read_only: true }
        key: { secret: true, min: 8 }
    steps: [{ print: hi }]
    `,
    [{ name: 'port', value: '7', origin: '--var' }],
  );
  const fields = formFields(scenario, scenario.program.entries[0], {});
  expect(fields.map(({ control, initial, fallback }) => [control, initial, fallback].join('|'))).toEqual([
    ...['number|7|from --var', 'toggle|true|default: true', 'choice||', 'choices|a|default: ["a"]'],
    ...['list||optional', 'json||', 'text||default: {now}', 'secret||'],
  ]);
  const texts = ['11', 'false', '', '["b"]', '1,x', '{}', '', 'short'];
  expect(fields.flatMap((field, index) => problemWith(field, texts[index]) ?? [])).toEqual([
    'must be at most 10, not 11',
    'needs a value',
    '[1] must be a whole number, not "x"',
    'must have at least 8 characters',
  ]);
});

test('output becomes plain lines, however it was cut, and only the oldest are dropped', () => {
  const step = { key: '1' };
  const write = (log, data) => log.record({ type: 'output', step, stream: 'stdout', data: Buffer.from(data) }, 0);
  const log = new RunLog();
  for (const byte of Buffer.from('é\r\n\x1b[31mred\x1b[0m\n10%\r100%\nbell\x07')) write(log, [byte]);
  expect([log.lines, log.unfinished].map((lines) => lines.map(({ text }) => text))).toEqual([
    ['é', 'red', '100%'],
    ['bell\uFFFD'],
  ]);

  const long = new RunLog();
  write(long, 'x'.repeat(4500));
  expect([...long.lines, ...long.unfinished].map(({ text }) => text.length)).toEqual([2000, 2000, 500]);
  write(long, `${'\n'.repeat(260_000)}last\n`);
  expect([long.dropped > 0, long.dropped + long.lines.length, long.lines.at(-1).text]).toEqual([true, 260_003, 'last']);
});
