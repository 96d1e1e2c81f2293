import type { Action, Stream } from '../../../program/index.ts';
import { UnknownValue } from '../../../values/context.ts';
import { LimitError, Missing, RunError } from '../../../values/errors.ts';
import type { ActionResult } from '../action-context.ts';
import { type Frame, settledResult } from '../frame.ts';
import { showsUnknown, showUnknown, toleratesUnknown } from '../frame-values.ts';
import { faultOf, type Outcome, skipped } from '../outcome.ts';
import { type ActionSinks, contextFor } from './context.ts';
import { capturedBy, Outputs } from './outputs.ts';
import { followsPendingChange, notePendingChange, tellPassedOver } from './pending.ts';
import type { StepProgress } from './progress.ts';
import { pause, withAbort } from './signals.ts';
import { StreamSink } from './streams.ts';

/** One attempt at an action: it is prepared, and then the run's performer says what becomes of it. */
export function runAction(action: Action, progress: StepProgress, outer: Frame): Promise<Outcome> {
  return withAbort(outer.signal, async (controller) => {
    const frame = { ...outer, signal: controller.signal };
    const { run } = frame;
    const sink = (stream: Stream): StreamSink => new StreamSink(stream, progress, run, (why) => controller.abort(why));
    const sinks = { stdout: sink('stdout'), stderr: sink('stderr'), outputs: new Outputs(progress.step, frame) };
    const named = progress.changes.length;
    let result: ActionResult | undefined;
    let error: unknown;
    try {
      result = await prepareAndPerform(action, progress, frame, sinks);
    } catch (thrown) {
      if (thrown instanceof Missing && followsPendingChange(action, frame)) result = { dependsOn: thrown.message };
      else error = thrown instanceof LimitError ? await reasonMeanwhile(frame.signal, thrown) : thrown;
    }
    if (!result?.keepsRunning) {
      await sinks.stdout.end();
      await sinks.stderr.end();
    }

    if (!result && run.performer.allowsUnknownValues) {
      if (error !== undefined) run.hasUnmadeChanges = true;
      else if (!('readOnly' in action)) notePendingChange(action, frame);
      sinks.outputs.markUnknown();
      if (error === undefined) return { status: 'planned', faults: [] };
    }
    if (result?.skipped) return skipped(result.skipped);
    const isUnperformed = result?.lacksOutput || result?.dependsOn !== undefined;
    let outcome =
      result && isUnperformed
        ? foresee(result, progress, sinks)
        : await outcomeOf(result ?? {}, error, progress, sinks);
    if (run.facts) {
      run.facts.noteAction(action, outcome.changed === true || progress.changes.length > named, frame);
      await run.facts.gatherFor(progress.step.changedWhen, frame);
    }
    if (progress.step.changedWhen)
      outcome = (await import('./changed-when.ts')).judgeChange(progress.step.changedWhen, outcome, frame);
    // Later steps will read what it should have captured.
    if (outcome.status === 'failed' && run.performer.goesOnAfterFailure) sinks.outputs.markUnknown();

    if (progress.changes.length > named) outcome.changed = true;
    else if (outcome.changed) progress.changes.push(result?.dependsOn ?? progress.detail ?? progress.ref.label);
    if (outcome.changed && !run.performer.makesChanges) notePendingChange(action, frame);
    return outcome;
  });
}

/** A slow value holds up timers and signals, and one that came meanwhile is the reason to give. */
async function reasonMeanwhile(signal: AbortSignal, error: LimitError): Promise<unknown> {
  await pause(20, signal);
  return signal.aborted ? signal.reason : error;
}

/** Undefined when the action is passed over. */
async function prepareAndPerform(
  action: Action,
  progress: StepProgress,
  frame: Frame,
  sinks: ActionSinks,
): Promise<ActionResult | undefined> {
  let restsOnUnknown = isUnknownPosition(frame);
  const context = contextFor(progress, frame, sinks, () => {
    restsOnUnknown = true;
  });
  try {
    if (frame.run.admit) await frame.run.admit(action, frame);
    const prepared = await (frame.run.background?.prepare(action, context, { progress, frame, sinks }) ??
      frame.run.prepareAction(action, context));
    frame.signal.throwIfAborted();
    const work = frame.run.performer.choose(prepared, restsOnUnknown);
    const detail = work ? prepared.detail : (prepared.preview ?? prepared.detail);
    progress.start(detail);
    if (!work) tellPassedOver(detail, restsOnUnknown, progress, frame);
    return work && (settledResult(progress.step, frame) ?? (await work()));
  } catch (error) {
    if (!(error instanceof UnknownValue)) throw error;
    // In a run that performs its actions, passing over this one would report it as done.
    if (!toleratesUnknown(frame)) throw frame.run.earlierRun?.missingValue(error.variable) ?? error;
    progress.start(showUnknown(error.variable));
    tellPassedOver(showUnknown(error.variable), true, progress, frame);
    return undefined;
  }
}

/** The outcome of an action that a check could only foresee. Its record is known unless a step reads its output. */
function foresee({ changed, dependsOn }: ActionResult, progress: StepProgress, sinks: ActionSinks): Outcome {
  const { step } = progress;
  sinks.outputs.markUnknown();
  if (dependsOn !== undefined) progress.cannotForesee(`depends on an earlier change: ${dependsOn}`);
  const isKnown = dependsOn === undefined && !step.keeps?.length && capturedBy(step).length === 0;
  return { status: isKnown ? 'ok' : 'planned', faults: [], changed };
}

const isUnknownPosition = ({ uncertain, host, delegate, cwd, env }: Frame): boolean =>
  Boolean(uncertain || host?.isUnknown || delegate?.isUnknown) || [cwd, ...env.snapshot().values()].some(showsUnknown);

async function outcomeOf(
  result: ActionResult,
  thrown: unknown,
  progress: StepProgress,
  sinks: ActionSinks,
): Promise<Outcome> {
  const { exitCode, changed, fields, failure, exit, readSecret } = result;
  const texts = { stdout: sinks.stdout.takeText(), stderr: sinks.stderr.takeText() };
  let error: unknown =
    sinks.stdout.overflow ??
    sinks.stderr.overflow ??
    thrown ??
    (failure && new RunError(failure.message, failure.help));
  try {
    if (error === undefined) await sinks.outputs.takeStreams((stream) => texts[stream]);
  } catch (unreadable) {
    error = unreadable;
  }
  const record = {
    ...fields,
    ...texts,
    outputs: sinks.outputs.values,
    ...(exitCode === undefined ? {} : { exit_code: exitCode }),
  };
  if (error === undefined) return { status: 'ok', faults: [], changed, record, exit, readSecret };
  const fault = { ...faultOf(error, progress.ref), exitCode, stderr: sinks.stderr.tail() };
  return { status: 'failed', faults: [fault], changed, record, readSecret };
}
