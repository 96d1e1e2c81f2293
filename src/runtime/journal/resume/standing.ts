import type { Entry } from '../../../program/index.ts';
import type { VaryingExpressions } from '../varying.ts';
import { hostsOfLastOnFail, type StepCleanup, stepCleanupsIn } from './cleanups.ts';
import { forgottenFrom, type StartPoint } from './from.ts';
import { History } from './history.ts';
import { splitKey } from './keys.ts';
import type { BodyRecord } from './read.ts';
import { type EarlierStepRun, recordsOf } from './step-runs.ts';

interface ResumeChoice {
  entry: Entry;
  start: StartPoint | undefined;
  unfinishedHosts: boolean;
  varying: VaryingExpressions;
}

/** The earlier work that a resumed run counts on. */
export interface StandingWork {
  records: BodyRecord[];
  /** The steps that start again because a handler of theirs has run. */
  restarted: StepCleanup[];
  /** The hosts that `--unfinished-hosts` has kept from running steps again. */
  spared: string[];
}

/** `ended` is the history of `everything`. */
export function standingWork(everything: BodyRecord[], ended: History, choice: ResumeChoice): StandingWork {
  const { entry, start, unfinishedHosts, varying } = choice;
  const isForgotten = start ? forgottenFrom(start, entry, varying) : () => false;
  const remembered = everything.filter((record) => !isForgotten(record));
  const history = new History(remembered, entry, start, everything, ended.hostsIn);
  const cleanups = stepCleanupsIn(ended);
  const restarted = cleanups.filter((cleanup) => {
    const { step, keySuffix, role, afterSuccess } = cleanup;
    if (start?.around.includes(step)) return role === 'on-fail';
    return !afterSuccess && !isForgotten(cleanup) && !history.replayedAround(step.id, keySuffix);
  });
  const isRestarted = recordsOf(restarted, varying);
  const isDropped = (record: BodyRecord): boolean => isForgotten(record) || isRestarted(record);

  const isUndone = recordsOf(
    cleanups.filter(({ role }) => role === 'on-fail'),
    varying,
  );
  const turns = (unfinishedHosts ? turnsOfFinishedHosts(entry, ended) : []).filter(
    ({ passed }) => isDropped(passed) && !isUndone(passed),
  );
  // Without its host's name, the suffix of a turn leads to the steps with `once`, on which the turn rests.
  const shared = turns.map(({ step, keySuffix, host }) => ({ step, keySuffix: keySuffix.slice(0, -host.length) }));
  const isSpared = recordsOf([...turns, ...shared], varying);
  return {
    records: everything.filter((record) => !isDropped(record) || isSpared(record)),
    restarted,
    spared: [...new Set(turns.map(({ host }) => host))],
  };
}

/** What each host that was done when the run stopped did in each step with `hosts`. */
function turnsOfFinishedHosts(
  entry: Entry,
  history: History,
): (EarlierStepRun & { host: string; passed: BodyRecord })[] {
  const unfinished = new Set([
    ...(history.unfinishedHosts ?? []),
    ...hostsOfLastOnFail(entry, history),
    ...history.stops().flatMap(({ keySuffix }) => history.hostsIn(keySuffix)),
  ]);
  return [...history.passed.values()].flatMap((passed) => {
    const { id, keySuffix } = splitKey(passed.key);
    const [step, host] = [history.steps.get(id), history.hostsIn(keySuffix).at(-1)];
    const isTurn = step?.hosts && host !== undefined && keySuffix.endsWith(`@${host}`);
    return isTurn && passed.status === 'ok' && !unfinished.has(host) ? { step, keySuffix, host, passed } : [];
  });
}
