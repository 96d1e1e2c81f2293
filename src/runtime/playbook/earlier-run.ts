// The beginning of `--resume`, `--history` and `--undo`.

import { outlinePlays } from '../../playbook/outline.ts';
import type { Entry, HostDefinition } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import { findRun } from '../journal/resume/find.ts';
import { EarlierTasks } from './basics/earlier-tasks.ts';
import { TaskKeywords } from './basics/keywords.ts';
import type { PlaybookRun } from './basics/state.ts';
import { hostsOfPlay, playKeywords, startOfBatch } from './play/play-start.ts';
import { loginOf } from './task/acting.ts';

/** Gives what the operator is told. Throws if there is no run to continue. */
export async function continueEarlierRun(whole: PlaybookRun, entry: Entry): Promise<string> {
  const { run } = whole;
  const { path, header, records } = findRun(entry, run);
  const earlier = new EarlierTasks(records());
  if (run.program.history) {
    await addHostsWithRecords(whole);
    const { reasonsNotToRun } = await import('../records/history.ts');
    const [reason] = await reasonsNotToRun(run, { recordIds: earlier.recordIds, hasWorkedOn: () => true });
    if (reason) throw reason;
  }
  whole.earlier = earlier;
  whole.journal?.continueFrom({ path, header, records: earlier.records });
  return `Resuming the run of ${header.began}`;
}

/** Gives the engine each host of the plays, once for each way in which they log in there. */
export async function addHostsWithRecords(whole: PlaybookRun): Promise<void> {
  const { logins, unknown } = await loginsOfPlays(whole);
  for (const message of unknown) whole.run.log('warn', message);
  for (const login of logins.filter((each) => whole.connections.foresee(each))) whole.connections.get(login);
}

/** So that a run can tell which of its changes a later `--undo` would not find. */
export async function foreseeUndo(whole: PlaybookRun): Promise<void> {
  for (const login of (await loginsOfPlays(whole)).logins) whole.connections.foresee(login);
}

async function loginsOfPlays(whole: PlaybookRun): Promise<{ logins: HostDefinition[]; unknown: string[] }> {
  const logins: HostDefinition[] = [];
  const unknown: string[] = [];
  for (const outline of outlinePlays(whole.playbook)) {
    try {
      const all = hostsOfPlay(await playKeywords(outline.part, whole), whole);
      const { scope, around } = await startOfBatch(outline, whole, { all, hosts: [], number: 0 });
      for (const values of all.map((name) => scope.valuesOf(name)))
        logins.push(loginOf(new TaskKeywords(around, values), values));
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      unknown.push(`the hosts of the play "${outline.label}" are not known before it runs: ${error.message}`);
    }
  }
  return { logins, unknown };
}
