import { expect, test, vi } from 'vitest';
import { runProgram } from '../../src/runtime/run.ts';
import { project } from '../support/project.ts';
import { generate, randomFrom } from './generate.ts';
import { compiler } from './support.ts';

// Flow analysis must be right on its own, and the type checker would take nearly all of the time.
vi.mock('../../src/compiler/expressions/check.ts', () => ({ checkTypes() {} }));

const PROGRAMS = Number(process.env.SCC_TEST_PROGRAMS ?? 50);
const RUNS = 12;

/** Every FAIL_n is there or not by chance, each time that it is read. */
function flakyEnv(random, odds) {
  const { home } = project();
  const has = (name) => String(name).startsWith('FAIL_') && random() >= odds();
  return new Proxy(
    {},
    {
      get: (_, name) => (name === 'HOME' ? home : 'value'),
      getOwnPropertyDescriptor: (_, name) => (has(name) ? { configurable: true } : undefined),
    },
  );
}

/** Runs a program with chance inputs, failures and an interruption; gives the faults that no step was meant to have. */
async function strayFaults(program, random, seen) {
  const faults = [];
  let odds = 0;
  const interruption = new AbortController();
  const given = {
    a: random() < 0.5,
    b: random() < 0.5,
    mode: random() < 0.5 ? 'x' : 'y',
    ...(random() < 0.5 && { extra: 'e' }),
  };
  const result = await runProgram(program, {
    folder: '/',
    cwd: '/',
    env: flakyEnv(random, () => odds),
    inputs: Object.entries(given).map(([name, value]) => ({ name, value, origin: 'the test' })),
    signal: interruption.signal,
    listener(event) {
      if (event.type === 'run_started') odds = random() * 0.3;
      if (event.type !== 'step_finished') return;
      if (random() < 0.005) interruption.abort('SIGINT');
      if (event.status === 'ok' && event.step.action === 'print') seen.reads++;
      if (event.error && !/FAIL_|assertion failed|interrupted/.test(event.error.message)) {
        faults.push(`${event.step.source}: ${event.error.message}`);
      }
    },
  });
  expect(result.status, result.errors[0]?.message).not.toBe('refused');
  return faults;
}

test('no program that the compiler accepts reads an unset value, whichever steps fail', async () => {
  const compile = compiler();
  const seen = { accepted: 0, rejected: 0, programs: 0, reads: 0 };
  for (let seed = 1; seed <= PROGRAMS; seed++) {
    const { reads, text } = generate(seed);
    // Taking out just the reads that are refused leaves a program at the very edge of what is accepted.
    const errors = (await compile(text())).diagnostics.filter(({ severity }) => severity === 'error');
    const refused = new Set(errors.flatMap(({ excerpt }) => reads[/READ_(\d+)/.exec(excerpt)?.[1]] ?? []));
    for (const read of refused) read.print = 'refused';
    seen.rejected += refused.size;
    seen.accepted += reads.length - refused.size;
    const { program } = await compile(text());
    if (!program) continue;
    seen.programs++;
    const random = randomFrom(seed);
    for (let run = 0; run < RUNS; run++)
      expect(await strayFaults(program, random, seen), `seed ${seed}\n${text()}`).toEqual([]);
  }
  const share = seen.accepted / (seen.accepted + seen.rejected);
  expect(share).toBeGreaterThan(0.25);
  expect(share).toBeLessThan(0.75);
  expect(seen.programs).toBeGreaterThan(PROGRAMS * 0.8);
  expect(seen.reads).toBeGreaterThan(seen.programs * RUNS * 2);
}, 600_000);
