// The commands that kept running were stopped with the earlier run, and the steps that are left may need them.

import { leavesCommandRunning } from '../../../program/background.ts';
import type { Step } from '../../../program/index.ts';
import { allSteps, childSteps } from '../../../program/walk.ts';
import type { StartPoint } from './from.ts';
import type { History } from './history.ts';
import { splitKey } from './keys.ts';
import type { BodyRecord } from './read.ts';

const lastsForRun = ({ body }: Step): boolean => 'ready' in body && body.ready?.lastsForRun === true;

/** Whether a command that it starts may still run when it has ended. */
const isOutlived = (step: Step): boolean => leavesCommandRunning(step) || [...allSteps([step])].some(lastsForRun);

/** `--from` goes into the steps that start such a command, and bypasses only the rest of them. */
const bypassedAmong = (steps: Step[]): Step[] =>
  steps.flatMap((step) => (isOutlived(step) ? bypassedAmong(childSteps(step)) : step));

/** Forgets that such a command was started, unless the whole list of steps that it ran for is done. */
export function withoutStoppedCommands(
  standing: BodyRecord[],
  start: StartPoint | undefined,
  historyOf: (records: BodyRecord[], start: StartPoint | undefined) => History,
): { records: BodyRecord[]; history: History } {
  const point = start && { ...start, before: bypassedAmong(start.before) };
  const { steps } = historyOf([], point);
  const outlived = new Set([...steps.values()].filter(isOutlived).map(({ id }) => id));
  const reopened = standing.filter(({ type, key }) => type !== 'passed' || !outlived.has(splitKey(key).id));

  const history = historyOf(reopened, point);
  const records = reopened.filter(({ type, key }) => {
    const { id, keySuffix } = splitKey(key);
    const isOfItsStart = outlived.has(id) && (type === 'started' || type === 'ended');
    return !isOfItsStart || history.replayedAround(id, keySuffix);
  });
  return { records, history: historyOf(records, point) };
}
