import type { Entry, Program } from '../../program/index.ts';
import { planOf } from '../../program/plan.ts';
import type { Failure, RunResult } from '../events.ts';
import { exitCodeOf } from '../exit-code.ts';
import type { RunOptions } from '../options.ts';
import { calleeFrame, type Frame } from './frame.ts';
import { runHandlers } from './handlers.ts';
import { maskResult } from './mask-event.ts';
import { failed, faultOf, type Outcome } from './outcome.ts';
import { Run } from './run-state.ts';
import { chooseEntry } from './start/entry.ts';
import { prepareRun } from './start/prepare.ts';
import { warmHosts, warmLocal } from './start/warm.ts';
import { runSteps } from './steps.ts';

const EXIT = { done: 0, stepFailed: 1, refused: 2, hostFailed: 3 };

type Ending = Pick<RunResult, 'status' | 'exitCode' | 'errors' | 'value'>;

/** Runs one entry point of a program. It never rejects, and its last event is `run_finished`. */
export async function runProgram(program: Program, options: RunOptions): Promise<RunResult> {
  const began = Date.now();
  const run = new Run(program, options);
  const ending = await prepareAndRun(run);
  const leaks = await close(run);
  const resume = run.journal.end(ending.status === 'ok');
  const result: RunResult = {
    ...ending,
    ...(leaks.length > 0 && ending.status === 'ok' ? { status: 'failed', exitCode: EXIT.stepFailed } : {}),
    ...(run.signal.aborted ? { status: 'interrupted', exitCode: exitCodeOf(run.signal.reason) } : {}),
    errors: [...ending.errors, ...leaks],
    hosts: ending.status === 'refused' ? [] : run.inventory.summary(),
    durationMs: Date.now() - began,
    ...(resume && { resume }),
  };
  await run.emit({ type: 'run_finished', ...result });
  return maskResult(result, run.masker);
}

async function prepareAndRun(run: Run): Promise<Ending> {
  const refusal = (errors: unknown[]): Ending => ({
    status: 'refused',
    exitCode: EXIT.refused,
    errors: errors.map((error) => faultOf(error)),
  });
  let entry: Entry;
  let frame: Frame;
  try {
    entry = chooseEntry(run.program, run.options.entry);
    if (!run.options.dryRun) await warmLocal(entry, run);
    const prepared = await prepareRun(entry, run);
    if (prepared.faults.length > 0) return refusal(prepared.faults);
    run.signal.throwIfAborted();
    frame = prepared.frame;
  } catch (error) {
    return refusal([error]);
  }
  return endingOf(await runEntry(entry, frame).catch(failed));
}

async function runEntry(entry: Entry, frame: Frame): Promise<Outcome> {
  const { run } = frame;
  const { body } = entry;
  const dryRun = run.options.dryRun ?? false;
  const returns = body.action === 'sequence' && body.returns !== undefined;
  await run.emit({
    type: 'run_started',
    scenario: run.program.name,
    entry: entry.name,
    dryRun,
    returns,
    plan: planOf(entry),
  });
  run.replay?.announce();
  if (!dryRun) warmHosts(entry, run);
  if (!dryRun && run.program.lock) await (await import('./locks.ts')).startLocking(run.program.lock, run);
  const own = { ...frame, env: frame.env.enclosed() };
  if (body.action === 'steps') return runHandlers(entry, await runSteps(body.steps, own), own);
  const { runSequence } = await import('./call.ts');
  return runHandlers(entry, await runSequence(body, own).catch(failed), calleeFrame(run.root));
}

function endingOf({ faults, exit, value }: Outcome): Ending {
  const failureCode = faults[0]?.isHostError ? EXIT.hostFailed : EXIT.stepFailed;
  const exitCode = exit ?? (faults.length > 0 ? failureCode : EXIT.done);
  return {
    status: exitCode === EXIT.done ? 'ok' : 'failed',
    exitCode,
    errors: faults,
    value: exitCode === EXIT.done ? value : undefined,
  };
}

/** Gives up what the run holds, and says what could not be. */
async function close(run: Run): Promise<Failure[]> {
  const failures: Failure[] = [];
  for (const closer of [() => run.machines.close(), ...run.closers].reverse())
    await closer().catch((error) => failures.push(faultOf(error)));
  return failures;
}
