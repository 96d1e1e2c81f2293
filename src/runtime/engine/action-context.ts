import type { LocalFiles, SourcePath } from '../../files/source.ts';
import type { Action, Expr, LocalPath, Program, Stream } from '../../program/index.ts';
import type { ValueContext } from '../../values/context.ts';
import type { LogLevel } from '../../values/display.ts';
import type { Masker } from '../../values/secrets/masker.ts';
import type { Table, Value } from '../../values/value.ts';
import type { Environment } from '../env/environment.ts';
import type { Machine, Machines } from '../hosts/machine.ts';
import type { InputSources } from '../inputs/resolve.ts';
import type { RunHost, RunInventory } from './host.ts';

/** An action's file exports `prepare`, which fills in its values and changes nothing. */
export type Prepare<A extends Action> = (action: A, context: ActionContext) => Prepared;

/** An action that is ready. The run's performer chooses whether to perform it, check it or pass over it. */
export interface Prepared {
  /** What will happen, for the views. The engine masks it. */
  detail?: string;
  /** Shown in place of `detail` when the action is passed over. */
  preview?: string;
  /** It touches nothing but the run's variables and env, so every performer performs it. */
  onlySetsValues?: boolean;
  /** Throws a RunError when there is no result to give. */
  perform(): Promise<ActionResult>;
  /** Looks without changing anything. Its result's `changed` says whether `perform` would. */
  check?(): Promise<ActionResult>;
}

export interface ActionResult {
  exitCode?: number;
  changed?: boolean;
  /** From `check`: it cannot tell more, for want of this, which an earlier change may bring. */
  dependsOn?: string;
  /** From `check`: it did not run, so what it would print is unknown. */
  lacksOutput?: boolean;
  /** It found that it had nothing to do, for this reason. */
  skipped?: string;
  /** Its command is ready, and goes on writing output. */
  keepsRunning?: boolean;
  /** Ends the run with this code. */
  exit?: number;
  /** Its script names a secret in its environment, so its output may be made from one. */
  readSecret?: boolean;
  /** More fields of `steps.NAME`, such as `status_code`. */
  fields?: Table;
  /** Set when it ran and failed, so that the fields above can still be read. */
  failure?: { message: string; help?: string };
}

/** Fills in templates with the variables of one place in the run. */
export interface TemplateFiller {
  /** Throws `UnknownValue` for what depends on an action that was passed over. */
  value(expr: Expr): Value;
  /** Shows what is unknown as `<unknown: name>`. */
  text(expr: Expr): string;
  sourcePath(path: LocalPath): SourcePath;
}

export interface ActionContext extends TemplateFiller {
  values: ValueContext;
  /** Sets a variable by the language's scope rules, and records it among the step's `outputs`. */
  assign(name: string, value: Value, secret?: boolean): void;
  /** For a variable whose value is made from one that is unknown. */
  assignUnknown(name: string): void;
  /** What the operator gave, and the way to ask for the rest. */
  inputSources(): InputSources;

  /** The scenario's env at this step. Local commands also inherit `processEnv`. */
  env(): Record<string, string | undefined>;
  processEnv: Record<string, string | undefined>;
  /** The scenario's env, for an action that changes it. */
  environment: Environment;

  /** Events are masked anyway. This is for text that is about to be cut or quoted, which would disguise a secret. */
  masker: Pick<Masker, 'mask' | 'maskValue'>;
  addSecret(value: Value): void;
  /** Takes the value for a secret if its name marks it as one, and gives it back. */
  noteEnv(name: string, value: string): string;

  files: LocalFiles;
  /** An earlier action was passed over, and might have made a file that is missing now. */
  hasUnmadeChanges: boolean;
  /** The same, of an action on this host. */
  hostHasPendingChange: boolean;
  home: string;
  /** The step's `cwd`, as given: it may be relative or start with `~/`. */
  cwd: string | undefined;
  /** A path on this machine, resolved against `~`, the step's `cwd` and the working directory. */
  localPath(path: string): string;

  local(): Machine;
  /** The current host or the default one; this machine under `--local`. Call it only in `perform` and `check`. */
  remote(): Machine;
  /** The current host's name, inside a step with `hosts`. */
  host: string | undefined;
  providers: ProviderServices;

  /** Shown, masked and captured as the step says. Await it to let a slow reader hold the writer back. */
  output(stream: Stream, data: Buffer): Promise<void> | void;
  /** Like `output` on stdout, but never shown: the body of an `http` step. */
  keep(data: Buffer): void;
  progress(path: string, bytes: number, total?: number): void;
  /** Names a change that has been made, or that `check` has found, and makes the step `changed`. Both texts get masked. */
  change(what: string, diff?: string): void;
  /** A diff is worth making. */
  showsDiffs: boolean;
  log(level: LogLevel, message: string): void;
  /** Whether an `interactive` command may take the process's own streams. */
  hasTerminal: boolean;

  signal: AbortSignal;
  /** Aborts when the operator gives up the cleanup too. */
  abandon: AbortSignal;
}

/** What providers need of the run, since the hosts that they add outlive a step. A run has one. */
export interface ProviderServices {
  program: Pick<Program, 'name' | 'providers'>;
  inventory: RunInventory;
  machines: Machines;
  /** The run's working directory. */
  cwd: string;
  /** `--local` */
  runsHostsLocally: boolean;
  /** With the file's variables, and those of this host. */
  filler(host?: RunHost): TemplateFiller;
  /** The work is done when all steps have ended, while connections are still open. Its signal is `abandon`. */
  atRunEnd(work: (signal: AbortSignal) => Promise<void>): void;
  /** For what belongs to no step. */
  log(level: LogLevel, message: string): void;
}
