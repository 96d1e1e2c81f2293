import fc from 'fast-check';
import { expect, test } from 'vitest';
import { examine } from '../../src/bundle/inspect/examine.ts';
import { renderList, renderListJson } from '../../src/usage/describe.ts';
import { busyBoxPath } from '../shell-target/busybox.ts';
import { reference, scripted } from '../shell-target/support.ts';
import { NAMES, scenario, TAGS } from './scenarios.ts';

const PROGRAMS = Number(process.env.SCC_TEST_PROGRAMS ?? 4);

const eventsOf = ({ stdout }) =>
  stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

const facts = (events) =>
  events.flatMap(({ type, step, status, reason, data, text }) =>
    step ? [type, step.key, step.id, step.parent, step.label, step.action, status, reason, data ?? text].join('|') : [],
  );

/** The engine names the first missing giver of a value, and the shell all of them. */
const firstError = (events) => events.at(-1).errors[0]?.message;

test.each(fc.sample(scenario, { seed: 1, numRuns: PROGRAMS }).map((text, index) => [index, text]))(
  'generated scenario %i is listed, planned, filtered and run as in the engine',
  async (index, text) => {
    const script = await scripted(text);
    const { program } = script;
    const PATH = busyBoxPath(script.home);
    const run = (args) => script.run(args, index % 2 ? { shell: [`${PATH}/sh`], env: { PATH } } : {});
    expect((await run(['--list'])).stdout).toBe(renderList(program));
    expect((await run(['--list', 'third'])).stdout).toBe(renderList(program, 'third'));
    expect((await run(['--list', '--format', 'json'])).stdout).toBe(renderListJson(program));

    const label = fc.constantFrom(...NAMES, ...TAGS, 'first', 'second', 'a');
    const labels = fc.uniqueArray(label, { maxLength: 2 });
    const filters = fc.sample(fc.record({ only: labels, skip: labels }), { seed: index, numRuns: 6 });
    const entries = program.entries.map(({ name }) => ({ entry: name }));
    for (const options of [...entries, { dryRun: true }, ...filters]) {
      const { entry, dryRun, only = [], skip = [] } = options;
      const args = [
        ...(entry ? [entry] : []),
        ...(dryRun ? ['--dry-run'] : []),
        ...only.flatMap((each) => ['--only', each]),
        ...skip.flatMap((each) => ['--skip', each]),
      ];
      const expected = await reference(program, options);
      const result = await run(['--format', 'json', ...args]);
      const events = eventsOf(result);
      expect([result.code, result.stderr, firstError(events)], `${args}`).toEqual([
        expected.code,
        '',
        firstError(expected.events),
      ]);
      expect(events[0].plan, `${args}`).toEqual(expected.events[0].plan);
      expect(facts(events), `${args}`).toEqual(facts(expected.events));
    }
  },
  300_000,
);

test('uses that read the same but have values of other types do not share their code', async () => {
  const script = await scripted(`
    variables: { required: { count: { type: integer, default: 2 }, word: { default: "2" } } }
    sequences:
      twice: [{ print: "\${{ value + value }}" }]
    steps:
      - { sequence: twice, variables: { value: "\${{ word }}" } }
      - { sequence: twice, variables: { value: "\${{ count }}" } }
  `);
  expect((await script.run(['-q'])).stdout).toBe('22\n4\n');
}, 120_000);

test('what a shell cannot do is refused, though only a later use has it', async () => {
  const built = scripted(`
    variables: { required: { count: { type: integer }, ratio: { type: number } } }
    sequences:
      twice: [{ print: "\${{ ratio * 2 }}" }]
    steps:
      - { sequence: twice, variables: { ratio: "\${{ count }}" } }
      - twice
  `);
  await expect(built).rejects.toThrow('ratio');
}, 120_000);

test('the checks before the first step see which steps of a procedure will run', async () => {
  const script = await scripted({
    's.yaml': `
      sequences:
        inner:
          - { name: token, print: "{env:TOKEN}" }
          - { name: file, local: { script: "{tool}" } }
          - { name: plain, print: plain }
        outer: [inner, { name: second, sequence: inner }]
      variables: { required: { tool: { default: tool.sh } } }
      steps: [{ name: start, print: start }, { name: one, sequence: outer }, { name: two, sequence: outer }]
    `,
    'tool.sh': 'echo tool\n',
  });
  const outcome = async (...args) => {
    const { code, stdout, stderr } = await script.run(['-q', '--var', 'tool=gone.sh', ...args]);
    return [code, stdout, /TOKEN/.test(stderr), /gone\.sh/.test(stderr)];
  };
  expect(await outcome()).toEqual([2, '', true, true]);
  expect(await outcome('--skip', 'one,second,file')).toEqual([2, '', true, false]);
  expect(await outcome('--only', 'one', '--skip', 'token')).toEqual([2, '', false, true]);
  expect(await outcome('--skip', 'token,file,one')).toEqual([0, 'start\nplain\nplain\n', false, false]);
}, 120_000);

test('procedures may call one another as deep as sequences may', async () => {
  const chain = Array.from({ length: 63 }, (_, level) => `s${level}: [${level ? `s${level - 1}` : '{ print: deep }'}]`);
  const script = await scripted(`{ sequences: { ${chain.join(', ')} }, steps: [s62, s62] }`);
  expect((await script.run(['--list'])).stdout).toBe(renderList(script.program));
  expect((await script.run(['-q', '--only', 's0'])).stdout).toBe('deep\ndeep\n');
}, 120_000);

test('inspect builds a script again, though its code depends on the types of its values', async () => {
  const script = await scripted(`
    variables: { required: { count: { type: integer }, word: {}, names: { type: list } } }
    sequences:
      twice: [{ print: "\${{ value + value }} \${{ names[count] }} \${{ names.length }}" }]
    steps:
      - { sequence: twice, variables: { value: "\${{ word }}" } }
      - { sequence: twice, variables: { value: "\${{ count }}" } }
  `);
  expect(await examine(script.bundle)).toMatchObject({ problems: [], isRebuilt: true });
}, 120_000);
