// One step's check, made before its turn, and so without a trace in the run.

import type { Action, Expr, Step } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import type { ValueContext } from '../../values/context.ts';
import { evaluate } from '../../values/evaluate.ts';
import { asCondition } from '../../values/operators.ts';
import { toText } from '../../values/text.ts';
import type { ActionContext } from '../engine/action-context.ts';
import type { SettledStep } from '../engine/ahead.ts';
import type { Frame } from '../engine/frame.ts';
import { valuesOf } from '../engine/frame-values.ts';
import { contextFor } from '../engine/steps/context.ts';
import { Outputs } from '../engine/steps/outputs.ts';
import { StepProgress } from '../engine/steps/progress.ts';
import { StreamSink } from '../engine/steps/streams.ts';
import type { Machine } from '../hosts/machine.ts';
import { leaveToItsTurn } from './unsettled.ts';

/**
 * Undefined for a step that will be skipped. It rejects if the step has anything to do or to say, or a fault, which it
 * will meet again in its turn. `earlier` are the names of the steps before it that have not had theirs.
 */
export async function lookAtStep(
  step: Step,
  outer: Frame,
  machine: Machine,
  earlier: (string | undefined)[],
): Promise<SettledStep | undefined> {
  if (outer.run.leftOut.has(step.id)) return undefined;
  // Ctrl-C stops the looks through the queue, so they need not each listen to the run's signal.
  const frame = { ...outer, scope: outer.scope.inner(), signal: new AbortController().signal };
  const values = valuesAhead(frame, earlier);
  for (const { name, value } of step.variables ?? []) frame.scope.declare(name, evaluate(value, values));
  if (step.when && !asCondition(evaluate(step.when, values), step.when)) return undefined;

  const prepared = await frame.run.prepareAction(step.body as Action, silentContext(step, frame, values, machine));
  const result = (await prepared.check?.()) ?? leaveToItsTurn();
  if (result.changed || result.failure || result.dependsOn !== undefined) leaveToItsTurn();
  return { id: step.id, result };
}

/** The step will work its values out again, and must get the same. */
function valuesAhead(frame: Frame, earlier: (string | undefined)[]): ValueContext {
  const values = valuesOf(frame);
  return {
    ...values,
    step: (name) => (earlier.includes(canonicalName(name)) ? leaveToItsTurn() : values.step(name)),
    generate: leaveToItsTurn,
  };
}

function silentContext(step: Step, frame: Frame, values: ValueContext, machine: Machine): ActionContext {
  const progress = new StepProgress(step, frame);
  const sink = new StreamSink('stdout', progress, frame.run, leaveToItsTurn);
  const sinks = { stdout: sink, stderr: sink, outputs: new Outputs(step, frame) };
  const text = (expr: Expr): string => toText(evaluate(expr, values), expr);
  return {
    ...contextFor(progress, frame, sinks, leaveToItsTurn),
    values,
    value: (expr) => evaluate(expr, values),
    text,
    sourcePath: (written) => ({ ...written, path: text(written.path) }),
    remote: () => machine,
    showsDiffs: false,
    change: leaveToItsTurn,
    output: leaveToItsTurn,
    log: leaveToItsTurn,
    progress() {},
  };
}
