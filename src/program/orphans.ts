// An orphan is a notification on a host for a handler that the scenario no longer has. A scenario whose last `notify`
// has been taken out must still warn of those.

import { isStoredAction, type StoredStep } from './procedures.ts';
import type { Program } from './program.ts';
import type { RecordAccount } from './step.ts';
import { traitsOf } from './traits.ts';
import { stepsIn } from './walk.ts';

/**
 * Whose records to search after this step: those that it would write to if it had `notify`. A step that cannot report
 * a change gives none, so a scenario of plain commands pays no round trip.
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
