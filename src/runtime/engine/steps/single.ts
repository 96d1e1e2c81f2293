import { posix } from 'node:path';
import type { Step } from '../../../program/index.ts';
import { isAction, runsOnHost } from '../../../program/walk.ts';
import { UnknownValue } from '../../../values/context.ts';
import { asCondition } from '../../../values/operators.ts';
import type { Table } from '../../../values/value.ts';
import { actingHost, type Frame } from '../frame.ts';
import { knownValueIn, textIn, withEnv, withVariables } from '../frame-values.ts';
import { noteReach } from '../host-status.ts';
import { combine, failed, type Outcome, skipped } from '../outcome.ts';
import { callsForRollback } from '../records.ts';
import { runAttempt } from './attempt.ts';
import { runCleanup } from './cleanup.ts';
import { runSteps } from './list.ts';
import { observeStep } from './observed.ts';
import { StepProgress } from './progress.ts';

/**
 * A step on one host and in one iteration: its variables, condition, attempts and cleanup.
 * `onVariables` gets the frame that holds the step's own variables, which a loop's `until` may read.
 */
export const runSingle = (step: Step, outer: Frame, onVariables?: (frame: Frame) => void): Promise<Outcome> =>
  observeStep(step, outer, (frame) => runPhases(step, frame, onVariables));

async function runPhases(step: Step, outer: Frame, onVariables?: (frame: Frame) => void): Promise<Outcome> {
  const progress = new StepProgress(step, outer);
  let frame: Frame = { ...outer, parent: progress.ref, role: 'step' };
  // What a failure leaves out in here is as the author meant it.
  if (frame.isCleanup && (step.allowFailure || step.retry)) frame = { ...frame, isCleanup: false };
  let condition: boolean | UnknownValue;
  if (frame.run.facts) await frame.run.facts.gatherFor(step, frame);
  try {
    frame = withVariables(frame, step.variables);
    onVariables?.(frame);
    condition = conditionOf(step, frame);
    if (!condition && step.else) frame = withEnvAndCwd(step, frame);
  } catch (error) {
    return neverBegan(progress, error);
  }
  const { across } = frame.run;
  if (!across || !step.delegate || !(condition || step.else)) return runEntered(progress, condition, frame);
  const runDelegated = (there: Frame): Promise<Outcome> => runEntered(progress.actingIn(there), condition, there);
  return across.delegate(step, frame, runDelegated).catch((error) => neverBegan(progress, error));
}

/** It fails without its cleanup, which would read variables that are not bound. */
export function neverBegan(progress: StepProgress, error: unknown): Outcome {
  const outcome = failed(error, progress.ref);
  progress.finish(outcome);
  return outcome;
}

async function runEntered(progress: StepProgress, condition: boolean | UnknownValue, outer: Frame): Promise<Outcome> {
  const { step } = progress;
  let frame = outer;
  if (!condition) return runElse(progress, frame);
  if (condition instanceof UnknownValue) {
    frame = { ...frame, uncertain: true };
    if (!frame.replayed) frame.run.log('info', `whether this runs depends on ${condition.variable}`, progress.ref);
  }
  let outcome: Outcome;
  try {
    frame = withEnvAndCwd(step, frame);
    if (frame.run.lock && !frame.replayed && isAction(step.body) && runsOnHost(step.body))
      await frame.run.lock(actingHost(frame).machine);
    const inside = step.rollback ? { ...frame, rollbacks: [...(frame.rollbacks ?? []), progress.ref.key] } : frame;
    const attempts = async (here: Frame): Promise<Outcome> =>
      step.retry ? (await import('./retry.ts')).runWithRetry(progress, step.retry, here) : runAttempt(progress, here);
    outcome = await (frame.run.handlers?.aroundAttempts(step, inside, attempts, (what) => progress.change(what)) ??
      attempts(inside));
    if (condition instanceof UnknownValue && step.else)
      outcome = combine([outcome, await runSteps(step.else, { ...frame, role: 'else' })]);
  } catch (error) {
    outcome = failed(error, progress.ref);
  }
  outcome = frame.run.earlierRun?.restoreFailure(progress.ref, outcome) ?? outcome;
  return conclude(progress, withErrorMessage(step, outcome, frame), frame);
}

export function conditionOf({ when }: Step, frame: Frame): boolean | UnknownValue {
  if (!when) return true;
  const value = knownValueIn(frame, when);
  return value instanceof UnknownValue ? value : asCondition(value, when);
}

async function runElse(progress: StepProgress, frame: Frame): Promise<Outcome> {
  const { step } = progress;
  const outcome = skipped('its condition is false');
  progress.finish(outcome);
  if (!step.else) return outcome;
  const outputs: Table = Object.create(null);
  const other = await runSteps(step.else, { ...frame, role: 'else' }, outputs);
  return { ...other, record: { outputs }, status: other.faults.length > 0 ? 'failed' : 'skipped' };
}

function withEnvAndCwd({ env, cwd }: Step, outer: Frame): Frame {
  const frame = env ? withEnv(outer, outer.env.forStep(env.map(({ name }) => name)), env) : outer;
  if (!cwd) return frame;
  const folder = textIn(frame, cwd);
  return { ...frame, cwd: frame.cwd && !/^(\/|~(\/|$))/.test(folder) ? posix.join(frame.cwd, folder) : folder };
}

/** Puts the author's `error_message` in front of the cause. */
function withErrorMessage({ errorMessage }: Step, outcome: Outcome, frame: Frame): Outcome {
  const [first, ...rest] = outcome.faults;
  if (!errorMessage || !first || frame.run.signal.aborted) return outcome;
  try {
    return { ...outcome, faults: [{ ...first, message: `${textIn(frame, errorMessage)}: ${first.message}` }, ...rest] };
  } catch (error) {
    return { ...outcome, faults: [...outcome.faults, ...failed(error, frame.parent).faults] };
  }
}

/** A failure that ends a loop takes the earlier iterations with it. Those that run beside it are waited for. */
function rollbackKey({ step: { loop, allowFailure }, ref: { key } }: StepProgress): string {
  return loop && !loop.maxParallel && !allowFailure ? key.replace(/\[\d+\]$/, '') : key;
}

async function conclude(progress: StepProgress, outcome: Outcome, frame: Frame): Promise<Outcome> {
  const { step } = progress;
  if (frame.host) noteReach(actingHost(frame), step, outcome);
  progress.finish(outcome, outcome.status === 'failed' && step.allowFailure && !frame.signal.aborted);
  if (step.rollback && callsForRollback(outcome)) await frame.run.records?.rollBack(rollbackKey(progress), frame);
  const handled = await runCleanup(step, outcome, frame);
  if (handled.status !== outcome.status) progress.record(handled);
  return handled;
}
