import { HostError, OutcomeUnknown, RunError } from '../../values/errors.ts';
import type { Table, Value } from '../../values/value.ts';
import type { Failure, StepRun } from '../events.ts';

export interface StepFault extends Failure {
  exitCode?: number;
  /** The end of the command's stderr. */
  stderr?: string;
  isHostError?: boolean;
  isOutcomeUnknown?: boolean;
  /** The attempt succeeded, but `retry.until` was false. */
  isUnmet?: boolean;
}

/** How a step, or several, ended. */
export interface Outcome {
  status: 'ok' | 'failed' | 'skipped' | 'planned';
  /** Failures that stop the run: an allowed one is no longer here. */
  faults: StepFault[];
  /** The code of an `exit` step. */
  exit?: number;
  changed?: boolean;
  /** The rest of `steps.NAME`. */
  record?: Table;
  /** As in `ActionResult`. */
  readSecret?: boolean;
  /** What a sequence returned. */
  value?: Value;
  isValueUnknown?: boolean;
  /** Why it was skipped. */
  reason?: string;
}

export const succeeded = (): Outcome => ({ status: 'ok', faults: [] });

export const skipped = (reason: string): Outcome => ({ status: 'skipped', faults: [], reason });

export const failed = (error: unknown, step?: StepRun): Outcome => ({
  status: 'failed',
  faults: [faultOf(error, step)],
});

export const stopsRun = ({ faults, exit }: Outcome): boolean => faults.length > 0 || exit !== undefined;

export function faultOf(error: unknown, step?: StepRun): StepFault {
  if (error instanceof RunError) {
    const kind = { isHostError: error instanceof HostError, isOutcomeUnknown: error instanceof OutcomeUnknown };
    return { message: error.message, help: error.help, step, ...kind };
  }
  // The reason of the run's own signal is the signal's name.
  if (typeof error === 'string') return { message: `interrupted by ${error}`, step };
  if (error instanceof Error && error.name === 'AbortError') return { message: 'interrupted', step };
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  return { message, stack, step };
}

/** The outcome of a whole from those of its parts. A failure is never hidden by another part's `exit 0`. */
export function combine(parts: Outcome[]): Outcome {
  const faults = parts.flatMap((part) => part.faults);
  const exits = parts.flatMap(({ exit }) => (exit === undefined ? [] : [exit]));
  const isCleanExit = exits.length > 0 && parts.every((part) => part.exit !== undefined || part.faults.length === 0);
  const isPlanned = parts.some(({ status }) => status === 'planned');
  return {
    status: faults.length > 0 ? 'failed' : isPlanned ? 'planned' : 'ok',
    faults,
    exit: exits.find((code) => code !== 0) ?? (isCleanExit ? 0 : undefined),
    changed: parts.some(({ changed }) => changed),
  };
}

/** `steps.NAME` */
export function recordOf({ status, changed = false, record, faults }: Outcome): Table {
  const exitCode = status === 'skipped' ? undefined : status === 'failed' ? (faults[0]?.exitCode ?? 1) : 0;
  const streams = status === 'skipped' ? undefined : '';
  return { status, changed, exit_code: exitCode, stdout: streams, stderr: streams, outputs: {}, ...record };
}
