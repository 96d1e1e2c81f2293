import type { LocalFiles, SourcePath } from '../../files/source.ts';
import type { Action, Expr, LocalPath, Stream } from '../../program/index.ts';
import type { ValueContext } from '../../values/context.ts';
import type { Table, Value } from '../../values/value.ts';
import type { LogLevel } from '../events.ts';
import type { Machine } from '../hosts/machine.ts';
import type { Frame } from './frame.ts';

/** An action's file exports `prepare`, which fills in its values and changes nothing. */
export type Prepare<A extends Action> = (action: A, context: ActionContext) => Prepared;

export interface Prepared {
  /** What will happen, for progress and dry runs. The engine masks it. */
  detail?: string;
  /** It touches only the run's own state, so a dry run performs it too. */
  harmless?: boolean;
  /** Throws a RunError when there is no result to give. */
  perform(): Promise<ActionResult>;
}

export interface ActionResult {
  exitCode?: number;
  changed?: boolean;
  /** Ends the run with this code. */
  exit?: number;
  /** More fields of `steps.NAME`, such as `status_code`. */
  fields?: Table;
  /** Set when it ran and failed, so that the fields above can still be read. */
  failure?: { message: string; help?: string };
}

export interface ActionContext {
  values: ValueContext;
  value(expr: Expr): Value;
  /** In a dry run, what is not known shows as `<unknown: name>`. */
  text(expr: Expr): string;
  sourcePath(path: LocalPath): SourcePath;
  files: LocalFiles;

  /** The scenario's env at this step. Local commands also inherit the process's own. */
  env(): Record<string, string | undefined>;
  /** The step's `cwd`, as given: it may be relative or start with `~/`. */
  cwd: string | undefined;
  /** A path on this machine, resolved against `~`, the step's `cwd` and the working directory. */
  localPath(path: string): string;

  local(): Machine;
  /** The current host or the default one; this machine under `--local`. Call it only in `perform`. */
  remote(): Machine;
  /** The current host's name, inside a step with `hosts`. */
  host: string | undefined;

  /** Shown, masked and captured as the step says. Await it to let a slow reader hold the writer back. */
  output(stream: Stream, data: Buffer): Promise<void> | void;
  /** Like `output` on stdout, but never shown: the body of an `http` step. */
  keep(data: Buffer): void;
  progress(path: string, bytes: number, total?: number): void;
  log(level: LogLevel, message: string): void;
  signal: AbortSignal;

  /** Sets a variable by the language's scope rules, and records it among the step's `outputs`. */
  assign(name: string, value: Value, secret?: boolean): void;
  /** The engine's own state, for actions that steer the run. */
  frame: Frame;
}
