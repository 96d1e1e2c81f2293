import type { Payload } from '../files/payload.ts';
import type { SourcePath } from '../files/source.ts';
import type { Input } from '../program/index.ts';
import type { RunError } from '../values/errors.ts';
import type { GivenInput } from '../values/given-input.ts';
import type { Vault } from '../vault/vault.ts';
import type { Listener, StepRun } from './events.ts';
import type { RunFinding } from './findings.ts';

/** All that a run takes from outside. */
export interface RunOptions extends EngineOptions, ResumeOptions {
  dryRun?: boolean;
  /** As `-i`: files, folders or lists that give the hosts of a program with a site. */
  inventories?: string[];
  /** A warning about those inventories refuses the run. */
  strict?: boolean;
  /** Opens what is encrypted in them. */
  vault?: Vault;
  /** In place of running steps: list the runs that the hosts keep, or undo the newest. */
  visit?: 'history' | 'undo';
  /** Looks at the hosts and changes nothing. `dryRun` wins over it. */
  check?: boolean;
  /** With `check`: a change that is pending gives exit code 4. */
  failOnChange?: boolean;
  /** True runs the preflight and no step. False leaves it out, where a scenario would begin with it. */
  preflight?: boolean;
  /** The command line's options by their long names, among which a playbook finds its own. */
  flags?: Record<string, string[] | undefined>;
}

export interface ResumeOptions {
  /** Continues the last unfinished run of this program. Inputs that are not given are taken from it. */
  resume?: boolean;
  /** With `resume`: the name or id of the step to start from. */
  from?: string;
  /** With `resume`: a host that was done repeats no step, unless the `on-fail` of a step around it has run. */
  unfinishedHosts?: boolean;
}

/** The options that the engine reads. It never touches `process`'s streams or signals. */
export interface EngineOptions {
  /** The scenario's folder, or the bundle's, which stands in for it. */
  folder: string;
  payload?: Payload;
  /** The SHA-256 of the bundle's file, for the hosts' history. */
  bundleDigest?: () => string;
  cwd: string;
  env: Record<string, string | undefined>;

  entry?: string;
  args?: string[];
  /** Weakest first. */
  inputs?: GivenInput[];
  /** To a playbook's `vars_prompt`, by name. Unlike the values of `-e`, they are never taken for templates. */
  answers?: Map<string, string>;
  /** `--env-file`: read after the scenario's own. */
  envFiles?: string[];
  /** Masked although the program does not call them secrets: what a form took unseen. */
  secrets?: string[];

  /** Shows how text files change, as a check always does. */
  diff?: boolean;
  /** A playbook does not do what even Ansible's check would: act under `check_mode: false`, or through a lookup. */
  onlyLooks?: boolean;
  /** Lets an older version of the product replace a newer one. */
  allowDowngrade?: boolean;
  local?: boolean;
  only?: string[];
  skip?: string[];
  limit?: string[];
  knownHosts?: string;
  acceptNewHostKeys?: boolean;

  /** The process's own streams are in other use, so an `interactive` command runs as any other. */
  lacksTerminal?: boolean;
  /** For a view that draws on the terminal: the command of an input takes it, and gives it back. */
  lendTerminal?(isLent: boolean): void;

  // For a view that shows what a run would do, and then holds the real one to that.
  /** Hears of each local path that the scenario names, and again, with `exclude`, when what it holds is listed. */
  onSource?(source: SourcePath, exclude?: string[]): void;
  /** Hears each answer to a playbook's `vars_prompt`. */
  onAnswer?(name: string, answer: string): void;
  /** May give a reason to refuse the undo of this run. */
  objectToUndo?(target: UndoTarget): RunError | undefined;

  listener?: Listener;
  onFinding?(finding: RunFinding): void;
  /** For a view that shows who is waiting: the hosts that will have a turn in the step with this key. */
  hostsChosen?(key: string, hosts: string[]): void;
  /** A rollback has been through these steps. By key: whether all that the step did has been taken back. */
  stepsRolledBack?(outcomes: Map<string, boolean>): void;
  /** Absent when there is nobody to ask. */
  ask?: Ask;
  /** Stops the steps and runs the cleanup. Its reason is the signal's name, `SIGINT` by default. */
  signal?: AbortSignal;
  /** Gives up the cleanup too. */
  abandon?: AbortSignal;
}

/** The run that `--undo` has chosen, and the hosts on which it stands. */
export interface UndoTarget {
  id: string;
  time: string;
  hosts: string[];
}

export type Question =
  /** `problem` says what was wrong with the last answer. An empty answer takes `fallback`. */
  | { about: 'input'; input: Input; fallback?: string; problem?: string; askedBy?: Pick<StepRun, 'key' | 'host'> }
  | { about: 'secret'; text: string }
  /** Shown as it is typed: a server's own question at login. */
  | { about: 'text'; text: string }
  /** Answered `yes` or `no`. */
  | { about: 'confirm'; text: string };

/** The engine asks one question at a time. */
export type Ask = (question: Question, signal?: AbortSignal) => Promise<string>;
