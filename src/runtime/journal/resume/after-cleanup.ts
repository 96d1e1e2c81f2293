// Where a run may start once an `on-fail` or `finally` has run.

import type { Entry } from '../../../program/index.ts';
import { UsageError } from '../../../values/errors.ts';
import { type StepCleanup, stepCleanupsIn } from './cleanups.ts';
import { describeStep, type StartPoint } from './from.ts';
import type { History } from './history.ts';
import { describeSuffix, isWithin } from './keys.ts';

const describeCleanup = ({ role, step, keySuffix }: StepCleanup): string =>
  `\`${role}\` of step ${describeStep(step)}${describeSuffix(keySuffix)}`;

/** The entry point's own handler may have undone anything, so the operator has to say where to start. */
export function refuseAfterLastCleanup(history: History, stop: string | undefined): void {
  const cleanup = history.cleanups.get('');
  if (!cleanup || cleanup.afterSuccess) return;
  const spare = cleanup.unfinished?.length ? ', and --unfinished-hosts to leave the hosts that are done' : '';
  throw new UsageError(
    `\`${cleanup.role}\` has run, so nobody knows which earlier work still stands`,
    `say where to start, with --resume --from STEP (a name or an id)${spare}${stop ? `; it stopped at ${stop}` : ''}`,
  );
}

/** A run that started there would end well with work missing. */
export function refuseInsideUndone(start: StartPoint, entry: Entry, history: History): void {
  const from = `step ${describeStep(start.step)}`;
  if (history.cleanups.get('')?.role === 'on-fail' && entry.finally?.includes(start.around[0] ?? start.step))
    throw new UsageError(
      `cannot start at ${from}: \`on-fail\` has run, and may have undone the steps`,
      'name one of them',
    );
  const undone = stepCleanupsIn(history).find(
    ({ role, step }) =>
      role === 'on-fail' && start.around.includes(step) && start.before.some(({ id }) => isWithin(id, step.id)),
  );
  if (!undone) return;
  const plain = history.cleanups.has('') ? '' : ', or leave out --from to do so only where it did not finish';
  throw new UsageError(
    `cannot start at ${from}: ${describeCleanup(undone)} has run, and may have undone the steps before it`,
    `start that step again with --from ${undone.step.id}${plain}`,
  );
}

/** The handlers that have run since work that `--from` takes to stand. */
export function doubtsOf(start: StartPoint, history: History): string[] {
  const bypassesPartOf = (id: string): boolean => start.before.some((step) => isWithin(step.id, id));
  const doubted = stepCleanupsIn(history).filter(({ step, keySuffix }) =>
    start.around.includes(step)
      ? bypassesPartOf(step.id)
      : start.before.some(({ id }) => isWithin(step.id, id)) && !history.replayedAround(step.id, keySuffix),
  );
  const last = start.before.length > 0 ? history.cleanups.get('') : undefined;
  return [...doubted.map(describeCleanup), ...(last ? [`\`${last.role}\``] : [])];
}
