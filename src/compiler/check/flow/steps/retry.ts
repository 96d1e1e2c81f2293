import type { Step } from '../../../../program/index.ts';
import { append } from '../../../append.ts';
import { read, readAll, readCondition } from '../expressions/read.ts';
import { builtinOrigin, type FieldOrigins, recordFields } from '../names/origins.ts';
import { declare, withVariables } from '../names/writes.ts';
import { ALWAYS } from '../paths/logic.ts';
import type { FlowPlace } from '../state/place.ts';
import { builtinKey } from '../state/scope.ts';
import { walkBody } from './body.ts';
import { withError } from './error.ts';
import { forFirstHost } from './once.ts';
import { assumeEarlierAttempt } from './out-of-order.ts';
import { walkSteps } from './step.ts';

/** Walks one attempt, which stands for all. Gives the step's outputs. */
export function walkAttempts(step: Step, outer: FlowPlace): FieldOrigins {
  if (!step.retry) return walkAttempt(step, outer);
  const { paths } = outer.analysis;
  const { when, until, onRetry, ...limits } = step.retry;
  readAll(outer, limits);
  assumeEarlierAttempt(step, outer);

  const place = withVariables(outer);
  declare({ name: builtinKey('attempt') }, { origins: [builtinOrigin('attempt')] }, place);
  const mark = paths.mark;
  const outputs = walkAttempt(step, place);
  const after = withResult(step, outputs, place);
  if (until) paths.continueOnlyIf(forFirstHost(after), readCondition(until, after).holds);
  if (!when && !onRetry) return outputs;

  const succeeds = paths.mayFail(mark, { cause: 'attempt', at: step.at });
  const failed = paths.narrow(after, paths.logic.not(succeeds), { cause: 'no failure', at: step.at });
  if (when) read(when, failed);
  walkSteps(onRetry, withError(failed));
  paths.continueOnlyIf(place, succeeds);
  return outputs;
}

function walkAttempt(step: Step, place: FlowPlace): FieldOrigins {
  const outputs = walkBody(step, place);
  if (step.changedWhen) read(step.changedWhen, withResult(step, outputs, place));
  return outputs;
}

function withResult(step: Step, outputs: FieldOrigins, place: FlowPlace): FlowPlace {
  const after = withVariables(place);
  append(after.scope.writes, builtinKey('result'), {
    origins: [{ from: 'table', fields: recordFields(step, outputs) }],
    when: ALWAYS,
    step,
  });
  return after;
}
