import { expect, test, vi } from 'vitest';
import { generate, randomFrom } from '../flow/generate.ts';
import { compiler } from '../flow/support.ts';
import { reference, scripted } from './support.ts';

// The type checker would take nearly all of the time.
vi.mock('../../src/compiler/expressions/check.ts', () => ({ checkTypes() {} }));

const PROGRAMS = Number(process.env.SCC_TEST_PROGRAMS ?? 6);
const RUNS = 3;

/** What became of each step, and what it printed. Branches may finish in any order. */
function facts(events) {
  const fact = ({ type, step, status, allowed, changed, error, data, text }) =>
    [type, step.key, step.parent, step.role, step.prefix, status, allowed, changed, error?.message, data ?? text].join(
      '|',
    );
  return events.flatMap((event) => (event.step ? fact(event) : [])).sort();
}

/** Which steps start after a failure depends on timing, so what may run at once takes turns, or cannot stop the rest. */
const withoutRaces = (yaml) =>
  yaml
    .replace(/^ *max_parallel: 1\n/gm, '')
    .replace(
      /^( *)(- )?parallel:$/gm,
      (_, margin, dash = '') => `${margin}${dash}max_parallel: 1\n${margin}${dash && '  '}parallel:`,
    );

test('generated programs give the same result in the shell as in the engine', async () => {
  const compile = compiler();
  const codes = new Set();
  let compared = 0;
  for (let seed = 1; seed <= PROGRAMS; seed++) {
    const { reads, text } = generate(seed);
    for (const { excerpt, severity } of (await compile(text())).diagnostics) {
      const read = severity === 'error' && reads[/READ_(\d+)/.exec(excerpt)?.[1]];
      if (read) read.print = 'refused';
    }
    // A plain {env:…} that is not set would refuse the run before its first step.
    const yaml = withoutRaces(text()).replace(/\{env:(FAIL_\d+)\}/g, "$${{ env.$1 ?? fail('no $1') }}");
    if (!(await compile(yaml)).program) continue;
    const script = await scripted(yaml);
    const random = randomFrom(seed);
    for (let run = 0; run < RUNS; run++) {
      const given = { a: random() < 0.5, b: random() < 0.5, mode: random() < 0.5 ? 'x' : 'y' };
      const env = Object.fromEntries(
        (yaml.match(/FAIL_\d+/g) ?? []).filter(() => random() >= run * 0.12).map((name) => [name, name]),
      );
      const inputs = Object.entries(given).map(([name, value]) => ({ name, value, origin: '--var' }));
      const expected = await reference(script.program, { env, inputs });
      const args = inputs.flatMap(({ name, value }) => ['--var', `${name}=${value}`]);
      const { code, stdout, stderr } = await script.run(['--format', 'json', ...args], { env });
      const events = stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line));
      const context = `seed ${seed}, run ${run}: ${stderr}`;
      expect(facts(events), context).toEqual(facts(expected.events));
      expect(events.at(-1).hosts, context).toEqual(expected.events.at(-1).hosts);
      expect({ code, stderr }, context).toEqual({ code: expected.code, stderr: '' });
      codes.add(code);
      compared += events.length;
    }
  }
  expect([...codes]).toEqual(expect.arrayContaining([0, 1]));
  expect(compared).toBeGreaterThan(PROGRAMS * RUNS * 10);
}, 300_000);
