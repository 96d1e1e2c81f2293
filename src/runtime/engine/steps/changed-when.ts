import type { Expr } from '../../../program/index.ts';
import { builtinKey, type Frame } from '../frame.ts';
import { holds } from '../frame-values.ts';
import { combine, failed, type Outcome, recordOf } from '../outcome.ts';

/** Lets `changed_when` say whether a command that has come to its end changed anything. */
export function judgeChange(changedWhen: Expr, outcome: Outcome, frame: Frame): Outcome {
  if (outcome.record?.exit_code === undefined) return outcome;
  const scope = frame.scope.inner();
  scope.declare(builtinKey('result'), recordOf(outcome));
  try {
    return { ...outcome, changed: holds({ ...frame, scope }, changedWhen) };
  } catch (error) {
    return { ...outcome, ...combine([outcome, failed(error, frame.parent)]) };
  }
}
