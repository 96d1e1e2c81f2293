import type { Step } from '../../../../program/index.ts';
import { append } from '../../../append.ts';
import { read, readAll, readCondition } from '../expressions/read.ts';
import { declare, withVariables } from '../names/bind.ts';
import { builtinOrigin, type Fields, recordFields } from '../names/origins.ts';
import { builtinKey } from '../names/scope.ts';
import { ALWAYS } from '../paths/logic.ts';
import type { Place } from '../place.ts';
import { walkBody } from './body.ts';
import { foreseeInside } from './foresee.ts';
import { withError } from './handlers.ts';
import { walkSteps } from './step.ts';

/** Walks one attempt, which stands for all. Gives the step's outputs. */
export function walkAttempts(step: Step, outer: Place): Fields {
  if (!step.retry) return walkBody(step, outer);
  const { paths } = outer.analysis;
  const { when, until, onRetry, ...limits } = step.retry;
  readAll(outer, limits);
  foreseeInside(step, outer, 'attempt');

  const place = withVariables(outer);
  declare({ name: builtinKey('attempt') }, { origins: [builtinOrigin('attempt')] }, place);
  const mark = paths.mark;
  const outputs = walkBody(step, place);
  const after = withVariables(place);
  append(after.scope.slots, builtinKey('result'), {
    origins: [{ from: 'table', fields: recordFields(step, outputs) }],
    when: ALWAYS,
    step,
  });
  if (until) paths.insist(after, readCondition(until, after).holds);
  if (!when && !onRetry) return outputs;

  const succeeds = paths.mayFail(mark, { cause: 'attempt', at: step.at });
  const failed = paths.narrow(after, paths.logic.not(succeeds), { cause: 'no failure', at: step.at });
  if (when) read(when, failed);
  walkSteps(onRetry, withError(failed));
  paths.insist(place, succeeds);
  return outputs;
}
