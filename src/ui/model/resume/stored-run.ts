// What is written down of a stopped run. Masking does not catch a value that was made from a secret, so no text that
// holds a run's values is stored: no output, command, item or diff. The causes are the journal's, which knows what may be kept.

import type { PlannedStep } from '../../../program/plan.ts';
import { BYPASSED, DONE_EARLIER } from '../../../runtime/engine/replay-reasons.ts';
import type { Failure, RunResult, StepOutcome, StepRun } from '../../../runtime/events.ts';
import type { Ended } from '../../../runtime/journal/records.ts';
import { readJournal } from '../../../runtime/journal/resume/read.ts';
import type { Report } from '../../../runtime/report/recorder.ts';
import type { WatchedRun } from '../run/controller.ts';
import { RunLog } from '../run/run-log.ts';
import { newRunState, type StepState } from '../run/run-state.ts';
import { isInterruption } from '../run/step-status.ts';

export interface StoredRun {
  plan: PlannedStep[];
  steps: StepState[];
  /** The result is part of it. */
  report: Report;
}

const NOT_KEPT = 'it failed; what it said was not kept, since it may hold a secret';
const NO_LOG = 'This run was read back from its record, which holds only the causes of failures.';

export function storedRunOf({ state, recorder: { report } }: WatchedRun, journal: string): StoredRun {
  const faults = new Map<string, Ended['fault']>();
  for (const record of readJournal(journal)?.records() ?? [])
    if (record.type === 'ended') faults.set(record.key, record.fault);
  const failureOf = (error: Failure): Failure => {
    const told = faults.get(error.step?.key ?? '')?.message;
    const cutOff = isInterruption(error) ? error.message.slice(error.message.lastIndexOf('interrupted')) : undefined;
    return { message: cutOff ?? told ?? NOT_KEPT, step: error.step && nameOf(error.step) };
  };
  const outcomeOf = ({
    durationMs = 0,
    exitCode,
    changed,
    allowed,
    reason,
    error,
  }: Partial<Omit<StepOutcome, 'status'>>) => ({
    ...{ durationMs, exitCode, changed, allowed },
    reason: reason === DONE_EARLIER || reason === BYPASSED ? reason : undefined,
    error: error && failureOf(error),
  });
  const { version, scenario, product, entry, dryRun, startedAt } = report;
  return {
    plan: state.plan,
    steps: [...state.steps.values()].map((node) => {
      const { status, startedAt, hosts, wasDoneEarlier, isRolledBack } = node;
      return {
        ...nameOf(node),
        ...outcomeOf(node),
        status,
        startedAt,
        hosts,
        wasDoneEarlier,
        isRolledBack,
        revision: 1,
      };
    }),
    report: {
      ...{ version, scenario, product, entry, dryRun, startedAt },
      ...resultOf(report),
      errors: report.errors.map(failureOf),
      steps: report.steps.map((step) => {
        const { status, attempts, key } = step;
        return { ...nameOf(step), ...outcomeOf(step), status, attempts, stderr: faults.get(key)?.stderr };
      }),
    },
  };
}

export function restoredRun({ plan, steps, report }: StoredRun): WatchedRun {
  const startedAt = Date.parse(report.startedAt);
  const log = new RunLog();
  log.record({ type: 'log', level: 'info', message: NO_LOG }, startedAt);
  for (const { stderr, ...step } of report.steps) {
    const at = startedAt + report.durationMs;
    if (stderr) log.record({ type: 'output', step, stream: 'stderr', data: Buffer.from(stderr) }, at);
    log.record({ type: 'step_finished', ...step, step }, at);
  }
  const byKey = new Map(steps.map((node) => [node.key, node]));
  const state = { ...newRunState(startedAt), plan, steps: byKey, result: resultOf(report), revision: 1 };
  return { state, log, found: [], recorder: { report }, prompt: undefined, stopping: undefined };
}

function nameOf({ key, id, parent, label, name, action, role, source, host, delegate }: StepRun): StepRun {
  return { key, id, parent, label, name, action, role, source, host, delegate };
}

function resultOf({ status, exitCode, durationMs, changed, errors, hosts, cleanup, resume }: RunResult): RunResult {
  return { status, exitCode, durationMs, changed, errors, hosts, cleanup, resume };
}
