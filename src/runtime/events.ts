import type { Stream } from '../program/index.ts';
import type { PlannedStep, StepRole } from '../program/plan.ts';
import type { LogLevel } from '../values/display.ts';
import type { Value } from '../values/value.ts';

/** Views read these and nothing else. Secrets are masked before any view sees them. */
export type RunEvent =
  | {
      type: 'run_started';
      scenario: string;
      entry?: string;
      dryRun: boolean;
      check?: true;
      returns: boolean;
      plan: PlannedStep[];
    }
  /** `detail` is the command or transfer with its values filled in. An `interactive` step has the terminal. */
  | { type: 'step_started'; step: StepRun; detail?: string; interactive?: true }
  | { type: 'output'; step: StepRun; stream: Stream; data: Buffer }
  | { type: 'transfer'; step: StepRun; path: string; bytes: number; total?: number }
  | { type: 'retry'; step: StepRun; attempt: number; attempts: number; delayMs: number; error: Failure }
  /** A step that is skipped, or fails before it can start, has no `step_started`. */
  | ({ type: 'step_finished'; step: StepRun } & StepOutcome)
  /** `diff` is the unified diff of the change that the message names. */
  | { type: 'log'; level: LogLevel; message: string; diff?: string; step?: StepRun; host?: string; reversal?: Reversed }
  | ({ type: 'run_finished' } & RunResult);

/** Returning a promise holds back further output until it settles, so a slow reader costs no memory. */
export type Listener = (event: RunEvent) => Promise<void> | void;

/** One run of a step, on one host and in one iteration. */
export interface StepRun {
  /** Unique in the run, and the same when the run is repeated: the id with the hosts, iterations and attempts. */
  key: string;
  id: string;
  /** The key of the step that contains it. */
  parent?: string;
  label: string;
  name?: string;
  /** Such as `remote` or `steps`; for an operation, its name. */
  action: string;
  role: StepRole;
  /** `file:line` */
  source: string;
  /** The host that it runs for, or on. */
  host?: string;
  /** The host that it acts on instead, because of `delegate`. */
  delegate?: string;
  /** The loop's item, as text. */
  item?: string;
  /** For its lines of output, where it fans out over hosts or runs beside others. */
  prefix?: string;
}

export interface StepOutcome {
  /** `planned` is a step that a dry run or a check did not run. */
  status: 'ok' | 'failed' | 'skipped' | 'planned';
  durationMs: number;
  exitCode?: number;
  changed?: boolean;
  /** What its own action changed, or would. */
  changes?: string[];
  /** Why it was skipped. */
  reason?: string;
  error?: Failure;
  /** It failed under `allow_failure`. */
  allowed?: boolean;
}

export interface Failure {
  message: string;
  help?: string;
  /** The step where it began, which for a block is one inside it. */
  step?: StepRun;
  /** Only for a bug in scc; shown at the debug level. */
  stack?: string;
}

/** What a rollback or `--undo` did on a host, such as `reversed: write /etc/motd`. */
export interface Reversed {
  host: string;
  message: string;
}

export interface HostSummary {
  name: string;
  status: 'done' | 'failed' | 'unreachable' | 'unfinished' | 'untouched' | 'rolled-back';
  /** How many actions changed something for it, or would. */
  changed: number;
  /** For a playbook. */
  counts?: TaskCounts;
}

/** How a host's tasks have ended. `ok` includes those that changed something, and those whose failure was ignored. */
export type TaskCounts = Record<
  'ok' | 'changed' | 'unreachable' | 'failed' | 'skipped' | 'rescued' | 'ignored',
  number
>;

export type PreflightCheck = 'login' | 'sudo' | 'programs' | 'room' | 'requires';

export type PreflightVerdict = 'ok' | 'failed' | 'unknown';

export interface PreflightResult {
  /** A check that a host does not need, or that was not reached, is absent. */
  hosts: ({ name: string } & Partial<Record<PreflightCheck, PreflightVerdict>>)[];
  /** What could not be known before the run. */
  unknown: string[];
}

export interface RunResult {
  /** `refused` is a run that never started; it has no `run_started`, and nor has `--preflight`. */
  status: 'ok' | 'failed' | 'interrupted' | 'refused';
  exitCode: number;
  durationMs: number;
  /** How many actions changed something, or would. */
  changed: number;
  /** What ended the run first, then what failed in the cleanup. */
  errors: Failure[];
  /** Empty unless a step has `hosts`. */
  hosts: HostSummary[];
  /** Set once an `on-fail` or `finally` was due: `unfinished` if any of them failed or was given up. */
  cleanup?: 'finished' | 'unfinished';
  /** Set when the hosts were checked before the run. Its faults are among `errors`. */
  preflight?: PreflightResult;
  /** What the entry point returned. */
  value?: Value;
  /** Set when the run is unfinished and left a journal. */
  resume?: {
    /** The entry point's own cleanup has run, so `resume` needs `from`. */
    needsFrom: boolean;
    /** A cleanup has run around hosts that are done, which repeat their steps unless `unfinishedHosts` is given. */
    hasFinishedHosts?: true;
  };
}
