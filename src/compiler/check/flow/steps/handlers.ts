import type { Entry, Step } from '../../../../program/index.ts';
import { withEnv } from '../declarations/bindings.ts';
import { readAll } from '../expressions/read.ts';
import { type FieldOrigins, recordFields } from '../names/origins.ts';
import { ALWAYS, type Formula } from '../paths/logic.ts';
import type { Fork } from '../paths/paths.ts';
import type { FlowPlace } from '../state/place.ts';
import { FlowScope } from '../state/scope.ts';
import { withError } from './error.ts';
import { walkNotified } from './notified.ts';
import { startRecord } from './record.ts';
import { walkAttempts } from './retry.ts';
import { walkSteps } from './step.ts';

/** Walks a step whose condition holds, and then what its failure leads to. Gives the fields of its record. */
export function walkWithHandlers(step: Step, place: FlowPlace): FieldOrigins {
  const { paths } = place.analysis;
  const finish = startRecord(step, place);
  const mark = paths.mark;
  const inside = withEnv(step.env, place);
  readAll(inside, step.cwd, step.timeout, step.applied, step.notify);
  // The message is made after a failure, which may have come before anything was set.
  readAll(inside, step.errorMessage);
  const fields = recordFields(step, walkAttempts(step, inside));
  walkNotified(step, ['flush', 'end'], inside);
  if (step.undo) walkUndo(step.undo, inside);

  const fork: Fork = { cause: 'allowed', at: step.at };
  const succeeds = step.allowFailure || step.onFail || step.finally ? paths.mayFail(mark, fork) : ALWAYS;
  finish(fields, succeeds, fork);
  walkHandlers(step, succeeds, fork, inside);
  fork.cause = 'allowed';
  if (!step.allowFailure) paths.continueOnlyIf(place, succeeds);
  return fields;
}

/** They see the variables as the command left them. They may never run, and what they set ends with them. */
function walkUndo(steps: Step[], place: FlowPlace): void {
  const { paths } = place.analysis;
  walkSteps(steps, { ...paths.narrow(place, paths.logic.unknown()), scope: new FlowScope('iteration', place.scope) });
}

/** Walks `on-fail` and `finally`. `fork` is the failure of what they guard. */
export function walkHandlers(owner: Step | Entry, succeeds: Formula, fork: Fork, place: FlowPlace): void {
  const { paths } = place.analysis;
  const mark = paths.mark;
  const ofFile = !('id' in owner);
  if (!owner.onFail && !owner.finally) return;
  const failed = withError(paths.narrow(place, paths.logic.not(succeeds), { cause: 'no failure', at: fork.at }));
  fork.cause = ofFile ? 'file' : 'on-fail';
  walkSteps(owner.onFail, failed);
  if (!owner.finally) return;
  fork.cause = ofFile ? 'file' : 'finally';
  const recovers = paths.mayFail(mark, fork);
  walkSteps(owner.finally, { ...place, scope: failed.scope });
  if (owner.onFail) paths.continueOnlyIf(place, recovers);
}
