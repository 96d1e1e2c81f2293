import { hostname, uptime } from 'node:os';
import { needsBackground } from '../../../program/background.ts';
import type { Entry } from '../../../program/index.ts';
import { stepsIn } from '../../../program/walk.ts';
import { UsageError } from '../../../values/errors.ts';
import { secretsOfInput } from '../../../values/secrets/parts.ts';
import type { EarlierRun } from '../../engine/earlier-run.ts';
import type { Run } from '../../engine/frame.ts';
import type { ResumeOptions } from '../../options.ts';
import type { Journal } from '../journal.ts';
import type { Header } from '../records.ts';
import { varyingExpressions } from '../varying.ts';
import { findRun } from './find.ts';
import { describeStep, startPointAt } from './from.ts';
import { History } from './history.ts';
import { allInputs, givenNow } from './inputs.ts';
import { hostFinder } from './keys.ts';
import { lostHosts, missingSecrets, unmetNeeds } from './needs.ts';
import { describeStops, firstFew, notesOnRepeats } from './notes.ts';
import type { BodyRecord } from './read.ts';
import { Replay } from './replay.ts';
import { standingWork } from './standing.ts';

const AFTER_RESTART =
  'This machine has restarted since: if it lost power, the run may have got further than its journal says';

/**
 * The run that `--resume` means, and the reasons why it cannot go on. If this run keeps a journal, it continues that
 * run's.
 */
export async function openReplay(
  entry: Entry,
  run: Run,
  { resume, from, unfinishedHosts = false }: ResumeOptions,
  journal: Journal | undefined,
): Promise<{ earlierRun: EarlierRun; faults: UsageError[] }> {
  if (!resume && from === undefined)
    throw new UsageError('--unfinished-hosts needs --resume', 'to choose the hosts of a new run, use --limit');
  if (!resume) throw new UsageError('--from needs --resume', 'to leave steps out of a new run, use --only or --skip');
  for (const input of allInputs(entry, run)) run.addSecret(secretsOfInput(input, givenNow(input, run)?.value));
  const start = from === undefined ? undefined : startPointAt(from, entry);
  const { path, state, time, header, records: read } = findRun(entry, run);
  const varying = varyingExpressions(run.program);
  const hostsIn = hostFinder(run.program.hosts.map(({ name }) => name));
  const written = read();
  const recorded = written.filter(({ type }) => type === 'recorded');
  const work = written.filter(({ type }) => type !== 'recorded');
  const everything = work.some(({ type }) => type === 'rollback')
    ? (await import('./rolled-back.ts')).withoutRolledBack(work, entry, start, varying, hostsIn)
    : work;
  const ended = new History(everything, entry, undefined, everything, hostsIn);
  const afterCleanup = ended.cleanups.size > 0 ? await import('./after-cleanup.ts') : undefined;
  if (start) afterCleanup?.refuseInsideUndone(start, entry, ended);
  else afterCleanup?.refuseAfterLastCleanup(ended, describeStops(ended)[0]);
  const standing = standingWork(everything, ended, { entry, start, unfinishedHosts, varying });
  const historyOf = (kept: BodyRecord[], point = start): History =>
    new History(kept, entry, point, everything, hostsIn);
  const { records, history } = needsBackground(stepsIn(entry))
    ? (await import('./stopped-commands.ts')).withoutStoppedCommands(standing.records, start, historyOf)
    : { records: standing.records, history: historyOf(standing.records) };

  // What a rollback took back is repeated too, and is among those to name.
  const performed = written.filter(({ type }) => type !== 'recorded' && type !== 'rollback');
  const { faults, askAgain } = unmetNeeds(history, entry, run);
  const notes = [
    `Resuming the run of ${header.began}${inputsNote(header)}${start ? `, from step ${describeStep(start.step)}` : ''}`,
    ...(header.machine === hostname() ? [] : [`It ran on ${header.machine}: make sure that it has ended there`]),
    ...(state !== 'stopped' && time < Date.now() - uptime() * 1000 ? [AFTER_RESTART] : []),
    ...notesOnRepeats(new History(performed, entry, undefined, performed, hostsIn), history, standing),
  ];
  const doubts = start && afterCleanup ? firstFew(afterCleanup.doubtsOf(start, ended)).join(', ') : '';
  const warnings = doubts ? [`this run counts on earlier steps, whose work ${doubts} may have undone`] : [];
  journal?.continueFrom({ path, header, records: [...recorded, ...records] });
  const recordIds = recorded.map(({ key }) => key);
  return {
    earlierRun: new Replay({ header, history, varying, askAgain, notes, warnings, recordIds }, run, journal),
    faults: [...missingSecrets(header, entry, run), ...lostHosts(history), ...faults],
  };
}

function inputsNote({ inputs, given }: Header): string {
  const shown = given.filter((name) => typeof (inputs[name] ?? null) !== 'object');
  return shown.length > 0 ? ` (${shown.map((name) => `${name}=${inputs[name]}`).join(', ')})` : '';
}
