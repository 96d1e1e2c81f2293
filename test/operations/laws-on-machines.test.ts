import { describe, expect, test } from 'vitest';
import { isRoot } from '../support/lab.ts';
import { lines, TARGETS } from '../support/project.ts';
import { observe, rolledBack } from './cases.ts';
import { expected, expectRollback, makesChanges, NAMES } from './laws.ts';
import { machineFilesOf, stageOnMachine } from './machine-cases.ts';

/** The host's code is the same on every target, so the further systems take one each. */
const MACHINES = [...TARGETS.map((target) => ['systemd', target]), ['openrc', 'sh'], ['busybox', 'interpret']];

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
