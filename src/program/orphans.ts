// A scenario whose last `notify` has been taken out must still tell of a handler that an earlier run left owed.

import { isStoredAction, type StoredStep } from './procedures.ts';
import type { Program } from './program.ts';
import type { RecordAccount } from './step.ts';
import { traitsOf } from './traits.ts';
import { stepsIn } from './walk.ts';

/**
 * Where a step that could have had `notify` would have left a notification. Only there does such a scenario look, so
 * that one of plain commands pays no round trip, and none asks for a sudo that its steps do not.
 */
export function accountOfOrphans({
  body,
  changedWhen,
}: Pick<StoredStep, 'body' | 'changedWhen'>): RecordAccount | undefined {
  if (!isStoredAction(body) || body.action === 'sftp_fetch') return undefined;
  const { runsOnHost, reportsChanges, sudo } = traitsOf(body);
  if (!runsOnHost || !(reportsChanges || changedWhen || body.action === 'operation')) return undefined;
  // sudo's rules may allow the program of such a command, and no shell.
  const isListed = 'command' in body && body.command.form === 'list';
  const isRoot = sudo === true || (sudo?.kind === 'literal' && sudo.value === 'root');
  return isRoot && !isListed ? 'root' : 'login';
}

export function looksForOrphans({ entries }: Program): boolean {
  const steps = stepsIn(...entries);
  return !steps.some(({ notify }) => notify) && steps.some(accountOfOrphans);
}
