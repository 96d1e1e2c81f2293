// A command with `ready`, from its start until it is stopped.

import type { ReadyProbe } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import type { ActionResult } from '../engine/action-context.ts';
import type { ActionAttempt, KeptCommand } from '../engine/background.ts';
import { actingHost, type Frame } from '../engine/frame.ts';
import { faultOf, type Outcome, type StepFault } from '../engine/outcome.ts';
import type { Lookout } from './probe.ts';
import type { Watch } from './watch.ts';

export interface CommandToKeep extends ActionAttempt<Frame> {
  probe: ReadyProbe;
  ready: Lookout;
  watch: Watch;
  /** All that the run has kept so far. */
  kept: KeptCommand[];
}

const NO_LONGER_NEEDED = new RunError('it is no longer needed');

/** Resolves when the command is ready, and hands it to its keeper. */
export async function startAndKeep(
  command: CommandToKeep,
  perform: () => Promise<ActionResult>,
): Promise<ActionResult> {
  const { probe, watch, kept, progress, frame } = command;
  const keeper = frame.keepers?.at(probe.lastsForRun ? 0 : -1);
  if (!keeper) throw new Error('a step with `ready` is in no list of steps');
  // An earlier attempt may have left the same command running.
  const key = progress.ref.key.replace(/~[^#]*#\d+/g, '');
  for (const earlier of kept) if (earlier.key === key) await earlier.stop();

  frame.signal.throwIfAborted();
  const began = Date.now();
  const running = watch.run(perform);
  const earlyEnd = await watch
    .following(frame.signal, Promise.race([watch.readiness, running]))
    .catch((error) => Promise.reject(withWhatWasAwaited(error, command)));
  if (earlyEnd) return judgeEarlyEnd(earlyEnd, command);

  let failure: Outcome | undefined;
  const ended = faultAfterReady(watch.following(keeper.signal, running), keeper.signal, command).then((fault) => {
    failure = fault && failUnlessAllowed(fault, command);
    if (failure) keeper.halt();
  });
  const own: KeptCommand = {
    key,
    host: progress.step.body.action === 'local' ? undefined : actingHost(frame),
    stop() {
      watch.stop(NO_LONGER_NEEDED);
      return ended;
    },
    report: () => failure && announce(failure, Date.now() - began, command),
  };
  kept.push(own);
  keeper.commands.push(own);
  return { keepsRunning: true };
}

/** A bare "timed out" would leave the operator guessing. */
function withWhatWasAwaited(error: unknown, { frame, ready }: CommandToKeep): unknown {
  if (error !== frame.signal.reason || !(error instanceof RunError)) return error;
  return new RunError(error.message, `scc was waiting for ${ready.sought.description}`);
}

async function judgeEarlyEnd(result: ActionResult, { probe, ready, frame }: CommandToKeep): Promise<ActionResult> {
  if (result.failure || result.dependsOn !== undefined || probe.orDone) return result;
  if (await ready.look(frame.signal)) return result;
  const message = `the command ended before scc found ${ready.sought.description}`;
  return { failure: { message, help: 'if that is as good as ready, give `ready` an `or_done: true`' } };
}

/** Being stopped is none. */
async function faultAfterReady(
  running: Promise<ActionResult>,
  keeperSignal: AbortSignal,
  { progress: { ref }, sinks }: CommandToKeep,
): Promise<StepFault | undefined> {
  try {
    const { failure, exitCode } = await running;
    return failure && { ...failure, step: ref, exitCode, stderr: sinks.stderr.tail() };
  } catch (error) {
    if (error === NO_LONGER_NEEDED || error === keeperSignal.reason) return undefined;
    return { ...faultOf(error, ref), stderr: sinks.stderr.tail() };
  }
}

function failUnlessAllowed(fault: StepFault, { progress: { step, ref }, frame }: CommandToKeep): Outcome | undefined {
  const message = `after it was ready, ${fault.message}`;
  if (!step.allowFailure) return { status: 'failed', faults: [{ ...fault, message }] };
  frame.run.log('warn', message, ref);
  return undefined;
}

/** The step has finished once already, when it was ready. */
function announce(failure: Outcome, durationMs: number, { progress, frame }: CommandToKeep): Outcome {
  const [error] = failure.faults;
  const facts = { durationMs, exitCode: error?.exitCode, changed: false, changes: [], error };
  void frame.run.emit({ type: 'step_finished', step: progress.ref, status: 'failed', ...facts });
  if (frame.host) frame.host.status = 'failed';
  return failure;
}
