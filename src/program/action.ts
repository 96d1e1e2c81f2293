import type { Command } from './command.ts';
import type { EnvFile } from './env-file.ts';
import type { Binding, Expr, LocalPath } from './expression.ts';
import type { Input } from './input.ts';
import type { Probe, ReadyProbe } from './probe.ts';
import type { Script } from './script.ts';
import type { FileEdit } from './text-edit.ts';

export type Action =
  | CommandAction
  | OperationAction
  | UploadAction
  | FetchAction
  | WriteAction
  | HttpAction
  | AssertAction
  | SetAction
  | PrintAction
  | PromptAction
  | EnvironAction
  | ExitAction
  | ReconnectAction
  | CommitAction
  | CheckoutAction
  | CheckinAction;

export type ActionOf<Name extends Action['action']> = Action & { action: Name };

export interface CommandAction {
  action: 'local' | 'remote' | 'remote_sudo';
  command: Command;
  shell?: string;
  errexit?: boolean;
  okCodes?: number[];
  stdin?: Expr;
  /** The log file of a job that outlives the run. */
  detach?: Expr;
  user?: Expr;
  /** For `remote` in a step with `sudo`: true for root, or the user to act as. */
  sudo?: true | Expr;
  interactive?: boolean;
  guards?: CommandGuards;
  /** It changes nothing, so a check runs it. */
  readOnly?: true;
  /** The step ends once this is found, and the command keeps running. */
  ready?: ReadyProbe;
  /** Once this is found, the command is stopped and has failed. */
  broken?: Probe;
  /** A file on this machine that also gets the lines that are shown. */
  log?: Expr;
  /** For a host reached through Slurm. */
  resources?: { gpus?: Expr; cpus?: Expr };
}

/** Any of them can say that a command is not needed. They look where it would run, and as the same user. */
export interface CommandGuards {
  creates?: Expr;
  removes?: Expr;
  unless?: { command: Command; errexit?: boolean };
  /** The step's `changed_when` says whether the command changed anything. Otherwise it has, if it ran. */
  leaveChangeOpen?: true;
}

/** Brings one thing on a host to a described state. Each kind has a folder in src/operations. */
export interface OperationAction {
  action: 'operation';
  operation: string;
  /** Those that the step gives, in the order of the operation's definition. */
  fields: Binding[];
  /** True for root, or the user to act as. */
  sudo?: true | Expr;
  /** The local files that the host may ask for, and the field that names them, which `fields` then lacks. */
  source?: LocalPath & { field: string };
  exclude?: Expr[];
  embed?: boolean;
  /** What it gives to `capture`. */
  output?: 'text' | 'secret';
  /** The part of `edit` that the controller does. */
  edit?: FileEdit;
  validate?: Script;
}

export interface FileOptions {
  /** Octal digits, as text. */
  mode?: Expr;
  /** `user` or `user:group`. */
  owner?: Expr;
  /** True for root, or the user to write as. */
  sudo?: true | Expr;
}

export interface UploadAction extends FileOptions {
  action: 'sftp_copy';
  source: LocalPath;
  destination: Expr;
  exclude?: Expr[];
  embed?: boolean;
  /** Gets each new file as `$1`, before any is put in place. */
  validate?: Script;
  /** Removes what the source folder lacks. */
  delete?: boolean;
}

export interface FetchAction extends FileOptions {
  action: 'sftp_fetch';
  source: Expr;
  destination: Expr;
  exclude?: Expr[];
}

export interface WriteAction extends FileOptions {
  action: 'write';
  /** Text, or data that goes out by the destination's extension. A `template` is compiled into this. */
  content: Expr;
  /** The template files that `content` came from, relative to the scenario's folder. */
  templates?: string[];
  destination: Expr;
  remote?: boolean;
  append?: boolean;
  validate?: Script;
}

export interface HttpAction {
  action: 'http';
  url: Expr;
  method: Expr;
  headers?: Binding[];
  body?: Expr;
  json?: Expr;
  /** Codes such as `200`, or classes such as `2xx`. */
  expect: string[];
}

export interface AssertAction {
  action: 'assert';
  conditions: { that: Expr; source: string }[];
  message?: Expr;
}

export interface SetAction {
  action: 'set';
  /** In order: each sees those before it. */
  variables: Binding[];
}

export interface PrintAction {
  action: 'print';
  text: Expr;
  stderr?: boolean;
}

export interface PromptAction {
  action: 'prompt';
  input: Input;
}

/** Applied in the order `save`, `restore`, `clear`, `load`, `set`. */
export interface EnvironAction {
  action: 'environ';
  save?: string;
  restore?: string;
  /** True for every name, or globs of names. */
  clear?: true | string[];
  load?: EnvFile[];
  set?: Binding[];
}

export interface ExitAction {
  action: 'exit';
  code: Expr;
  message?: Expr;
}

export interface ReconnectAction {
  action: 'reconnect';
}

/** A point of no return: what came before it on this host is no longer reversed. */
export interface CommitAction {
  action: 'commit';
}

export interface CheckoutAction {
  action: 'checkout';
  provider: string;
  /** Given to the provider's command as environment variables; for Slurm they replace its settings. */
  with?: Binding[];
  keep?: boolean;
}

export interface CheckinAction {
  action: 'checkin';
  provider: string;
  /** A selector among the provider's hosts; all of them when absent. */
  hosts?: Expr;
}
