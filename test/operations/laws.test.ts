import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/compiler/compile.ts';
import { check } from '../../src/runtime/performers/check.ts';
import { runProgram } from '../../src/runtime/run.ts';
import { busyBoxPath } from '../shell-target/busybox.ts';
import { isRoot } from '../support/lab.ts';
import { lines, ROOT, TARGETS } from '../support/project.ts';
import { caseFilesOf, casesOf, listing, observe, rolledBack, stage } from './cases.ts';
import { expected, expectRollback, makesChanges, NAMES } from './laws.ts';

const WAYS = [...TARGETS.map((target) => [target, 'GNU']), ['interpret', 'BusyBox'], ['sh', 'BusyBox'], ['sh', 'BSD']];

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
