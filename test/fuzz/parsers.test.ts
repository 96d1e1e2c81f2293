import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/project.ts';
import { COMPILED, GIVEN } from './subjects.mjs';

const RUNS = Number(process.env.SCC_FUZZ_RUNS ?? 40);

test.each([
  ...Object.keys(COMPILED).map((name) => [name, RUNS]),
  ...Object.keys(GIVEN).map((name) => [name, RUNS / 4]),
])('damaged %s give a result or a refusal', async (name, runs) => {
  const files = project({ latest: '' });
  const command = [process.execPath, '--max-old-space-size=1024', join(import.meta.dirname, 'run.mjs')];
  const run = await files.spawn([...command, name, `${Math.ceil(runs)}`]).done;
  expect(run, `the last text was ${files.read('latest').slice(0, 300)}`).toMatchObject({ code: 0, stdout: '' });
});
