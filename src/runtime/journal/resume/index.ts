import { hostname, uptime } from 'node:os';
import type { Entry } from '../../../program/index.ts';
import { UsageError } from '../../../values/errors.ts';
import { secretsOfInput } from '../../../values/secrets/parts.ts';
import type { EarlierRun } from '../../engine/earlier-run.ts';
import type { Run } from '../../engine/frame.ts';
import type { ResumeOptions } from '../../options.ts';
import type { Journal } from '../journal.ts';
import type { Header } from '../records.ts';
import { varyingExpressions } from '../varying.ts';
import { findRun } from './find.ts';
import { describeStep, forget, startPointAt } from './from.ts';
import { History } from './history.ts';
import { allInputs, givenNow } from './inputs.ts';
import { describeSuffix, splitKey } from './keys.ts';
import { lostHosts, missingSecrets, unmetNeeds } from './needs.ts';
import type { BodyRecord } from './read.ts';
import { Replay } from './replay.ts';

const MOST_NAMED = 10;
const AFTER_RESTART =
  'This machine has restarted since: if it lost power, the run may have got further than its journal says';

/**
 * The run that `--resume` means, and the reasons why it cannot go on. If this run keeps a journal, it continues that
 * run's.
 */
export function openReplay(
  entry: Entry,
  run: Run,
  { resume, from }: ResumeOptions,
  journal: Journal | undefined,
): { earlierRun: EarlierRun; faults: UsageError[] } {
  if (!resume) throw new UsageError('--from needs --resume', 'to leave steps out of a new run, use --only or --skip');
  for (const input of allInputs(entry, run)) run.addSecret(secretsOfInput(input, givenNow(input, run)?.value));
  const start = from === undefined ? undefined : startPointAt(from, entry);
  const { path, state, time, header, records: read } = findRun(entry, run);
  const everything = read();
  const varying = varyingExpressions(run.program);
  const records = start ? forget(everything, start, entry, varying) : everything;
  const history = new History(records, entry, start, everything);
  const stops = stopsIn(history);
  refuseAfterCleanup(records, history, stops);

  const { faults, askAgain } = unmetNeeds(history, entry, run);
  const notes = [
    `Resuming the run of ${header.began}${inputsNote(header)}${start ? `, from step ${describeStep(start.step)}` : ''}`,
    ...(header.machine === hostname() ? [] : [`It ran on ${header.machine}: make sure that it has ended there`]),
    ...(state !== 'stopped' && time < Date.now() - uptime() * 1000 ? [AFTER_RESTART] : []),
    ...stops.map((stop) => `Running again: ${stop}`),
  ];
  journal?.continueFrom({ path, header, records });
  return {
    earlierRun: new Replay({ header, history, varying, askAgain, notes }, run, journal),
    faults: [...missingSecrets(header, entry, run), ...lostHosts(history), ...faults],
  };
}

function inputsNote({ inputs, given }: Header): string {
  const shown = given.filter((name) => typeof (inputs[name] ?? null) !== 'object');
  return shown.length > 0 ? ` (${shown.map((name) => `${name}=${inputs[name]}`).join(', ')})` : '';
}

/** The actions that were cut off or failed, and that the run did not get past. */
function stopsIn(history: History): string[] {
  const failures = [...history.ended.values()].filter(({ status }) => status === 'failed');
  const stops = [...history.cutOff, ...failures.map(({ key }) => key)].flatMap((key) => {
    const { id, keySuffix } = splitKey(key);
    const step = history.steps.get(id);
    if (!step || history.replayedAround(id, keySuffix) || history.wasRetried(key)) return [];
    const fate = history.cutOff.has(key) ? 'was cut off' : 'failed';
    return [`step ${describeStep(step)}${describeSuffix(keySuffix)}, which ${fate}`];
  });
  return stops.length > MOST_NAMED ? [...stops.slice(0, MOST_NAMED), `${stops.length - MOST_NAMED} more`] : stops;
}

function refuseAfterCleanup(records: BodyRecord[], history: History, [stop]: string[]): void {
  const cleanup = records.find((record) => record.type === 'cleanup');
  if (!cleanup) return;
  const owner = history.steps.get(splitKey(cleanup.key).id);
  throw new UsageError(
    `\`${cleanup.role}\`${owner ? ` of step ${describeStep(owner)}` : ''} has run, so nobody knows which earlier work still stands`,
    `say where to start, with --resume --from STEP (a name or an id)${stop ? `; it stopped at ${stop}` : ''}`,
  );
}
