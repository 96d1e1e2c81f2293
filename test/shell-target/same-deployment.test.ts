import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { runProgram } from '../../src/runtime/run.ts';
import { project } from '../support/project.ts';
import { treeOf } from '../transfer/support.ts';
import { generateDeployment, WAITING } from './generate-deployment.ts';
import { buildScript, SHELLS } from './support.ts';

// The type checker would take nearly all of the time.
vi.mock('../../src/compiler/expressions/check.ts', () => ({ checkTypes() {} }));

const FIRST_SEED = Number(process.env.SCC_TEST_FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.SCC_TEST_PROGRAMS ?? 200) }, (_, index) => FIRST_SEED + index);

/** Gives a function that is shown all output, and calls `interrupt` once every step that waits for it is waiting. */
function whenWaiting(interrupt) {
  let waiting = 0;
  return (text) => {
    for (const [, count] of text.matchAll(new RegExp(`${WAITING} (\\d)\\\\?[\nn]`, 'g')))
      if (++waiting === Number(count)) interrupt();
  };
}

async function inEngine({ program, dir, scratch }, home, signal) {
  const events = [];
  const controller = new AbortController();
  const watch = whenWaiting(() => controller.abort(signal));
  const listener = (event) => {
    events.push({ ...event, text: event.data?.toString(), exit_code: event.exitCode });
    if (event.type === 'output') watch(`${event.data}`);
  };
  const env = { PATH: process.env.PATH, HOME: home, XDG_STATE_HOME: scratch };
  const { exitCode } = await runProgram(program, { folder: dir, cwd: home, env, listener, signal: controller.signal });
  return { code: exitCode, events, stderr: '' };
}

async function inShell({ spawn, bundle, shell }, home, signal) {
  const { child, done } = spawn([...shell, bundle, '--format', 'json'], { cwd: home, env: { HOME: home } });
  // A terminal signals the whole group.
  const watch = whenWaiting(() => process.kill(-child.pid, signal));
  child.stdout.on('data', (chunk) => watch(`${chunk}`));
  const { code, stdout, stderr } = await done;
  const lines = stdout.split('\n').slice(0, -1);
  return { code, events: lines.map((line) => JSON.parse(line)), stderr };
}

/** All that must be the same. Hosts that work at once may finish in any order, and output comes in any pieces. */
function factsOf({ code, events, stderr }, home) {
  const output = {};
  for (const { step, stream, text } of events.filter(({ type }) => type === 'output'))
    output[`${step.key} ${stream}`] = (output[`${step.key} ${stream}`] ?? '') + text;
  const steps = events
    .filter(({ type }) => type === 'step_finished' || type === 'retry')
    .map(({ type, step, status, allowed, changed, reason, exit_code, error }) =>
      [type, step.key, step.role, status, allowed, changed, reason, exit_code, error?.step?.key].join('|'),
    );
  const warnings = events.flatMap(({ level, message }) => (level === 'warn' ? message : []));
  const { status, hosts, cleanup, errors } = events.at(-1) ?? {};
  const ending = { code, stderr, status, hosts, cleanup, errors: errors?.map(({ step }) => step?.key) };
  return { ...ending, steps: steps.sort(), output, warnings: warnings.sort(), files: treeOf(home) };
}

const reached = new Set();

test.for(SEEDS)('generated deployment %i gives the same result in the shell as in the engine', async (seed) => {
  const { yaml, signal } = generateDeployment(seed);
  const folder = project({ 's.yaml': yaml, 'tree/one': 'one\n', 'tree/inner/two': 'two' });
  const { program, path, messages } = await buildScript(folder);
  expect(messages, yaml).toBe('');
  const shell = SHELLS[seed % SHELLS.length];
  const [expected, found] = await Promise.all(
    [inEngine, inShell].map(async (run) => {
      const home = join(folder.home, run.name);
      mkdirSync(home);
      return factsOf(await run({ ...folder, program, bundle: path, shell }, home, signal), home);
    }),
  );
  expect(found, `${shell.join(' ')}, ${signal}:\n${yaml}`).toEqual(expected);

  const roles = found.steps.map((fact) => fact.split('|')[2]);
  const files = Object.keys(found.files).map((name) => name.replace(/^\w+\.|\/.*/g, ''));
  for (const kind of [found.code, ...roles, ...files, ...found.hosts.map(({ status }) => status)]) reached.add(kind);
});

test.skipIf(SEEDS.length < 200)('they reached every kind of ending, handler, file and host', () => {
  expect([...reached]).toEqual(
    expect.arrayContaining([
      ...[0, 1, 3, 5, 129, 130, 143, 'on-fail', 'finally', 'on-retry', 'else'],
      ...['file', 'tree', 'link', 'fetched', 'done', 'failed', 'unreachable', 'unfinished', 'untouched'],
    ]),
  );
});
