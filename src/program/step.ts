import type { Action } from './action.ts';
import type { Binding, Expr } from './expression.ts';
import type { Input } from './input.ts';
import type { Span } from './span.ts';

/**
 * Tasks and sequences are expanded where they are used, so the steps of an entry point form a tree. Only a bundle
 * holds them otherwise: see procedures.ts.
 *
 * The options nest in the order of the fields below: each host runs the whole loop; each iteration binds its
 * variables, tests `when`, waits for its turn at `delegate`, takes `env` and `cwd`, and then makes its attempts, each
 * under `timeout` and each with its own `capture` and `extract`. `onFail`, `finally` and `allowFailure` belong to that
 * host and iteration.
 */
export interface Step {
  /** Its place in the tree, such as `2.1` or `2.on-fail.1`; unique in its entry point. */
  id: string;
  /** As written; `steps.NAME` goes by its canonical form. A step that runs a task has the task's name by default. */
  name?: string;
  /** What views show: the name, the description, or the start of the command. */
  label: string;
  description?: string;
  tags?: string[];
  at: Span;

  hosts?: HostFanOut;
  /** Of the hosts that reach it, only the first runs it. Without a loop, each host tests `when` for itself before that. */
  once?: true;
  loop?: Loop;
  /** In order: each sees those before it. */
  variables?: Binding[];
  when?: Expr;
  delegate?: Delegation;
  else?: Step[];
  env?: Binding[];
  cwd?: Expr;
  retry?: Retry;
  /** A duration: seconds, or text such as `500ms`. */
  timeout?: Expr;
  body: Body;
  capture?: Capture;
  extract?: Extraction[];
  /** Over `result`, a command's record. */
  changedWhen?: Expr;
  /** `sudo` is whom the step acts as, in whose records the key is kept. */
  applied?: { key: Expr; sudo?: true | Expr };
  notify?: { handlers: string[]; sudo?: true | Expr };
  /** Those that may run at this step, if they have been notified. */
  handlers?: Step[];
  /** Set on each of a parent's `handlers`. `keptBy` is where an earlier run may have left a notification of it. */
  handles?: { name: string; at: HandlerMoment; keptBy?: RecordAccount[] };
  errorMessage?: Expr;
  /** For a command: what reverses it, once it has succeeded. */
  undo?: Step[];
  /** A failure reverses the changes made inside, before `onFail`. With `all`, also on the hosts that did not fail. */
  rollback?: true | 'all';
  onFail?: Step[];
  finally?: Step[];
  allowFailure?: boolean;

  /** Ids of siblings in the same `parallel`. */
  needs?: string[];
  /** From flow analysis: the streams that an expression reads later. No others are kept. */
  keeps?: Stream[];
  /** From flow analysis: values that this step cannot do without, and the ids of the steps that give them. */
  requires?: { name: string; from: string[] }[];
  /** Its local file can be named, and must exist, before the first step. */
  sourceIsReady?: boolean;
  /** A program of this machine that it is sure to run, and that no earlier step could install. */
  needsProgram?: string;
  /** A handler that a rollback runs again. One that only acts on services is not: those know how they are reversed. */
  isRepeated?: true;
  /** With `history`: what it takes to write its `undo`, or this repeated handler, into a host's record. */
  recordNeeds?: RecordNeeds;
}

export interface RecordNeeds {
  /** What a bundle must have to perform the steps, as lines of the record. */
  lines: string[];
  /** Otherwise the lines say why not, and are all that is recorded. */
  isPossible: boolean;
}

/**
 * At a `flush` step; at the `end` of a step's attempts, before its cleanup; or at the `close` of a host's turn, of a
 * delegated step or of the run, for what a loop, an `else` or the cleanup has notified.
 */
export type HandlerMoment = 'flush' | 'end' | 'close';

/** Whose records on a host hold a notification: root's for a step that acts as root, and otherwise the login user's. */
export type RecordAccount = 'root' | 'login';

export type Stream = 'stdout' | 'stderr';

export type Body = Action | Block | Parallel | Call;

/** `steps = [...]`, or a sequence written as a list. It shares its caller's scope. */
export interface Block {
  action: 'steps';
  steps: Step[];
  /** The sequence that it came from; `environ` lasts to its end. */
  sequence?: string;
}

export interface Parallel {
  action: 'parallel';
  steps: Step[];
  maxParallel?: Expr;
  /** A failure stops the steps that are running. */
  failFast?: true;
}

/** A sequence written as a table. It sees the file's variables, the current host's `variables`, and its own. */
export interface Call {
  action: 'sequence';
  sequence: string;
  inputs: Input[];
  /** Evaluated in the caller's scope. */
  with: Binding[];
  variables: Binding[];
  /** Weaker than any `env` of a calling step. */
  env: Binding[];
  steps: Step[];
  returns?: Expr;
}

export interface HostFanOut {
  /** Gives a pattern or a list of them. */
  selector: Expr;
  /** A count, text such as `25%`, or a list of these whose last repeats. */
  batch?: Expr;
  maxFailures?: Expr;
  maxParallel?: Expr;
  lockstep?: true;
}

/** It holds for all that the step contains, up to the next step with `hosts`. */
export interface Delegation {
  /** Gives exactly one host. */
  selector: Expr;
  /** The step may need a turn at another host while it has its own. */
  hasNested?: true;
}

export type Loop = LoopSource & {
  /** Those of the step's variables that the source reads, bound once before it. */
  variables?: Binding[];
  /** Tested after each iteration, in its scope. */
  until?: Expr;
  maxParallel?: Expr;
};

export type LoopSource =
  /** Over a list, or over a table's entries as `{ key, value }`. Two names take the key and the value, or a pair. */
  { over: 'items'; items: Expr; as: [string] | [string, string] } | { over: 'matrix'; axes: Binding[] };

/** `when`, `until` and `onRetry` see `attempt` (from 1) and its `result`, a step's record. */
export interface Retry {
  /** In all, the first included. */
  attempts: Expr;
  delay?: Expr;
  backoff?: Expr;
  maxDelay?: Expr;
  /** The fraction by which a delay may vary, from 0 to 1. */
  jitter?: Expr;
  /** Tested after a failure: when false, no more attempts are made. */
  when?: Expr;
  /** Tested after a success, with its captures: when false, the attempt has failed. */
  until?: Expr;
  onRetry?: Step[];
}

export type CaptureFormat = 'string' | 'integer' | 'number' | 'boolean' | 'lines' | 'json' | 'yaml' | 'toml';

export interface Capture {
  name: string;
  /** When absent: text, or for a sequence the value that it returns, as it is. */
  as?: CaptureFormat;
  secret?: boolean;
  at?: Span;
}

export interface Extraction extends Capture {
  patterns: { pattern: string; flags: string; at?: Span }[];
  from: Stream;
  default?: Expr;
}
