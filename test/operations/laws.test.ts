import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/compiler/compile.ts';
import { OPERATIONS } from '../../src/operations/all.ts';
import { check } from '../../src/runtime/performers/check.ts';
import { runProgram } from '../../src/runtime/run.ts';
import { busyBoxPath } from '../shell-target/busybox.ts';
import { isRoot } from '../support/lab.ts';
import { lines, ROOT, TARGETS } from '../support/project.ts';
import { caseFilesOf, casesOf, listing, observe, rolledBack, stage } from './cases.ts';
import { machineFilesOf, stageOnMachine } from './machine-cases.ts';

const WAYS = [...TARGETS.map((target) => [target, 'GNU']), ['interpret', 'BusyBox'], ['sh', 'BusyBox'], ['sh', 'BSD']];

const expected = ({ changes = [], error, result = {} }) => ({
  changed: changes.length > 0,
  changes,
  error: error && expect.stringContaining(error),
  result,
});

const makesChanges = ({ changes = [] }) => changes.length > 0;

const NAMES = Object.keys(OPERATIONS);

/** The host's code is the same on every target, so the further systems take one each. */
const MACHINES = [...TARGETS.map((target) => ['systemd', target]), ['openrc', 'sh'], ['busybox', 'interpret']];

test('every operation has cases', () => {
  expect(NAMES.filter((name) => caseFilesOf(name).length === 0)).toEqual([]);
});

describe.each(NAMES.filter((name) => casesOf(name).length > 0))('%s', (operation) => {
  const cases = casesOf(operation);

  test.each(WAYS)('does what its cases say, and then nothing more (%s, %s tools)', async (target, tools) => {
    const p = stage(operation, cases);
    const start = await starterOf(p, cases, target, tools);
    const run = async () => {
      const ended = await start();
      expect(ended.code, ended.stderr).toBe(0);
      return { events: lines(ended).map(JSON.parse), listings: p.folders.map((folder) => listing(folder)) };
    };
    const before = p.folders.map((folder) => listing(folder));
    const [first, second] = [await run(), await run()];

    expect(cases.length).toBeGreaterThan(0);
    for (const [index, each] of cases.entries()) {
      const folder = p.folders[index];
      const result = { ...each.result, ...('captured' in each && { captured: each.captured }) };
      expect(observe(first.events, index, folder, Object.keys(result)), each.case).toEqual(
        expected({ ...each, result }),
      );
      expect(first.listings[index], each.case).toEqual(each.after ?? before[index]);
      expect(observe(second.events, index, folder), each.case).toEqual(expected({ error: each.error }));
    }
    expect(second.listings).toEqual(first.listings);
  });

  // The accounts that cases become have no home for a record, so inside a rollback they may change nothing.
  const changing = cases.filter(makesChanges).filter(({ step }) => typeof step.sudo !== 'string');

  test.each(changing.length > 0 ? WAYS : [])('a rollback restores the folder (%s, %s tools)', async (target, tools) => {
    const p = stage(operation, changing, rolledBack);
    const before = p.folders.map((folder) => listing(folder));
    const start = await starterOf(p, changing, target, tools);
    expectRollback(await start(), changing);
    for (const [index, each] of changing.entries())
      if (!each.irreversible) expect.soft(listing(p.folders[index]), each.case).toEqual(before[index]);
  });

  test('a check changes nothing, and names what the run then changes', async () => {
    const p = stage(operation, cases);
    const before = p.folders.map((folder) => listing(folder));
    const events = await runCheck(p);
    expect(p.folders.map((folder) => listing(folder))).toEqual(before);
    for (const [index, each] of cases.entries())
      expect(observe(events, index, p.folders[index]), each.case).toEqual(expected({ ...each, result: {} }));
  });
});

describe.each(NAMES.filter((name) => machineFilesOf(name).length > 0))('%s', (operation) => {
  const filesFor = (system) => machineFilesOf(operation).filter(({ systems }) => systems.includes(system));
  const machines = MACHINES.filter(([system]) => filesFor(system).length > 0);

  test.skipIf(!isRoot).each(machines)('keeps the laws on a machine (%s, %s)', async (system, target) => {
    const { cases, box, run } = await stageOnMachine(operation, system, filesFor(system));
    const expectRun = async (args, expectation) => {
      const ended = await run(target, ['--format', 'json', ...args]);
      expect(ended.code, ended.stderr).toBe(0);
      const events = lines(ended).map(JSON.parse);
      for (const [index, each] of cases.entries()) {
        const wanted = expectation(each);
        if (wanted)
          expect
            .soft(observe(events, index, undefined, Object.keys(wanted.result ?? {})), each.case)
            .toEqual(expected(wanted));
      }
    };

    const before = box.state();
    await expectRun(['--check'], (each) => (each.unforeseen ? { changes: each.unforeseen } : { ...each, result: {} }));
    expect(box.state()).toEqual(before);

    await expectRun([], (each) => each);
    for (const { case: name, holds = ':' } of cases) expect.soft(() => box.sh(holds), name).not.toThrow();

    const after = box.state();
    await expectRun([], ({ error, repeats }) => !repeats && { error });
    expect(box.state()).toEqual(after);
  });

  const changed = machines.filter(([system]) => filesFor(system).some(({ cases }) => cases.some(makesChanges)));

  test.skipIf(!isRoot).each(changed)('a rollback restores the machine (%s, %s)', async (system, target) => {
    const files = filesFor(system).map((file) => ({ ...file, cases: file.cases.filter(makesChanges) }));
    const { cases, box, run } = await stageOnMachine(operation, system, files, rolledBack);
    const isLeft = (line) => cases.some(({ leaves }) => leaves && new RegExp(leaves).test(line));
    const state = () => box.state().filter((line) => !isLeft(line));
    const before = state();
    expectRollback(await run(target, ['--format', 'json']), cases);
    expect(state()).toEqual(before);
  });
});

test.skipIf(!isRoot)('`file` never removes the root folder, however that is spelt', async () => {
  const paths = ['/', '//', '/.', '/tmp/..'];
  // A check, and by a user who owns nothing, so that a fault here cannot harm the machine.
  const steps = paths.map((path) => ({ step: { path, state: 'absent', sudo: 'nobody' } }));
  const p = stage('file', steps);
  const events = await runCheck(p);
  for (const [index, path] of paths.entries())
    expect(observe(events, index, p.folders[index]), path).toEqual(expected({ error: 'is never removed' }));
});

async function runCheck(p) {
  const { program, folder } = await compile('s.yaml', { cwd: p.dir });
  const events = [];
  const env = { PATH: process.env.PATH, HOME: p.home };
  await runProgram(program, { folder, cwd: p.dir, env, listener: (event) => void events.push(event) }, check);
  return events;
}

async function starterOf(p, cases, target, tools) {
  const env = {};
  if (tools === 'BusyBox') env.PATH = busyBoxPath(p.home, ['sudo', ...cases.flatMap(({ programs = [] }) => programs)]);
  if (tools === 'BSD') env.PATH = `${join(ROOT, 'test/support/bsd-tools')}:${process.env.PATH}`;
  const [program, ...words] = await p.command(target);
  const start = tools === 'BusyBox' && target === 'sh' ? join(env.PATH, 'sh') : program;
  const argv = ['/bin/sh', '-c', 'umask 022; exec "$@"', 'sh', start, ...words, '--format', 'json'];
  return () => p.spawn(argv, { env }).done;
}

/** The run has made the changes of these cases, and has reversed all but those that say why it cannot. */
function expectRollback(ended, cases) {
  const events = lines(ended).map(JSON.parse);
  for (const [index, each] of cases.entries()) expect.soft(observe(events, index).changed, each.case).toBe(true);
  const reasons = cases.flatMap(({ irreversible = [] }) => irreversible).reverse();
  const failures = JSON.stringify(events.at(-1)).match(/not reversed on (?:[^"\\]|\\.)*/g) ?? [];
  expect.soft([...new Set(failures)]).toEqual(reasons.map((reason) => expect.stringContaining(reason)));
  expect.soft(ended.code, ended.stderr).toBe(reasons.length > 0 ? 5 : 1);
}
