import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { machine } from '../support/machine.ts';
import { project } from '../support/project.ts';
import { caseFilesOf, stepsOf } from './cases.ts';

/** Shell functions that prepare a machine. */
export const HELPERS = ['offer-packages.sh', 'stand-ins.sh']
  .map((name) => readFileSync(join(import.meta.dirname, name), 'utf8'))
  .join('');

/**
 * The case files of an operation that changes a system. Each is a table: `systems` names the machines of
 * test/support/machine.ts that it is for, `before` is shell code that prepares one, and `carry` names paths there that
 * are then copied beside the scenario. Its `cases` are as those of a folder, but share the machine and run as root:
 *
 *   holds       shell code that must succeed after the run, in place of `after`
 *   unforeseen  what a check names, for an `error` that only the run meets
 *   repeats     it is a change in the second run too
 *   leaves      a pattern for the lines of the machine's state that a rollback rightly does not restore
 */
export const machineFilesOf = (operation) => caseFilesOf(operation).filter((file) => !Array.isArray(file));

export async function stageOnMachine(operation, system, files, around = (steps) => ({ steps })) {
  const box = await machine(system);
  const p = project({ 's.yaml': '' });
  // Those that change nothing go first, so that a check does not put their faults down to an earlier change.
  const changesSomething = ({ changes, unforeseen }) => (changes ? 2 : unforeseen ? 1 : 0);
  const cases = files.flatMap((file) => file.cases).sort((a, b) => changesSomething(a) - changesSomething(b));
  for (const { before } of [...files, ...cases]) if (before) box.sh(`${HELPERS}\n${before}`);
  for (const path of files.flatMap(({ carry = [] }) => carry))
    cpSync(box.path(path), p.path(path.split('/').at(-1)), { recursive: true });

  const steps = [{ sudo: system === 'systemd', steps: stepsOf(operation, cases) }];
  p.write('s.yaml', JSON.stringify({ parent: 'machine.yaml', ...around(steps) }));
  return { cases, box, run: (target, args) => box.run(p, target, args) };
}
