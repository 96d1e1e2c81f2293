import type { JinjaValue } from '../../jinja/values/value.ts';
import type { Action } from '../../program/index.ts';
import type { PlayData } from '../../program/playbook.ts';
import type { Table } from '../../values/value.ts';
import type { TaskStore } from '../task-store.ts';
import type { TaskValues } from '../task-values.ts';

/** One row of the table of modules. The compiler's checks, the run and the manual all read it. */
export interface PlayModule {
  /** Beside `ansible.builtin` and `ansible.legacy`, the collection whose name may stand before its own. */
  collection?: string;
  options: Record<string, ModuleOption>;
  /** Those that Ansible has and scc does not honour. A task that gives one, other than at this default, is told so. */
  lacks?: Record<string, JinjaValue | undefined>;
  /** It takes text that is no `key=value`, as the option `_raw_params`. */
  isFreeForm?: true;
  /** It takes options of any name, as `set_fact` does. */
  takesAnyOption?: true;
  /** Its options become shell code, and `inspect` marks it. */
  runsCode?: true;
  /** It reaches no host, and sets its variables itself, through `store`. So a resumed run does it again. */
  isLocal?: true;
  /** Its file holds passwords or their hashes, which nothing would mask. */
  hidesDiff?: true;
  /** It runs for the first host alone. */
  runsOnce?: true;
  /** The operations that it may perform, which a bundle must then carry. */
  operations?: string[];
  /** For the manual: how it differs from Ansible's. */
  differs?: string;
  /** The name of the file that it sends, if that is not its `src`. */
  sentFile?(options: ModuleOptions): string | undefined;
  /** The text that it makes of a template. A resumed run does the task again if that is no longer the same. */
  render?(options: ModuleOptions, host: Pick<ModuleHost, 'values'>): string;
  /** Absent for those that steer the play, such as `include_tasks`. A RunError fails the task. */
  run?(options: ModuleOptions, host: ModuleHost): Promise<ModuleResult>;
}

export interface ModuleOption {
  /** As Ansible converts it. `path` is text, and `raw` is left as it is. */
  type: 'text' | 'path' | 'boolean' | 'integer' | 'float' | 'list' | 'table' | 'raw';
  aliases?: string[];
  choices?: string[];
  default?: JinjaValue;
  isRequired?: true;
  isSecret?: true;
  /** It names a file on this machine, which the compiler looks for in this folder. */
  localFileIn?: 'files' | 'templates' | 'vars';
}

/** A task's options by their main names: filled in, converted and checked, with the defaults. None counts as absent. */
export interface ModuleOptions {
  readonly all: Map<string, JinjaValue>;
  text(name: string): string | undefined;
  flag(name: string): boolean | undefined;
  number(name: string): number | undefined;
  texts(name: string): string[] | undefined;
}

/** What `register` gets. It is plain data, so that a journal can hold it. */
export type ModuleResult = Table & {
  changed?: boolean;
  failed?: boolean;
  skipped?: boolean;
  msg?: string;
  /** These become the host's facts. */
  ansible_facts?: Table;
};

/** What a module can do. All of it acts on the task's host or its delegate, as the task's user, with its `environment`. */
export interface ModuleHost {
  /** Nothing may be changed: `perform` then only looks. */
  readonly isCheck: boolean;
  readonly values: TaskValues;
  readonly store: TaskStore;
  /** The user that the task becomes, if any. */
  readonly sudo: string | undefined;
  /** The name of the host that it is delegated to, if any. */
  readonly delegate: string | undefined;
  /** The texts that a check would have written so far, by real path. */
  readonly plannedTexts: Map<string, string>;
  /** Where a relative path that is written on this machine starts: the playbook's folder, or for a bundle the working one. */
  readonly outputFolder: string;

  /** An option as the playbook has it, before it is filled in. Undefined for one that `args` has computed. */
  written(name: string): PlayData | undefined;
  /** The `module_defaults` of a module to which this one hands its task on. */
  defaultsOf(module: string): [name: string, value: JinjaValue][];

  /**
   * Performs or checks one operation, whose changes are named, recorded and can be undone. It throws if that fails.
   * `edit` gives a diff to one that makes none.
   */
  operate(
    operation: string,
    fields: OperationValues,
    edit?: { path: string; old: string; text: string },
  ): Promise<ActionReport>;
  /** The same for any action, such as an upload or a `write`. Its expressions are literals, and it has its own `sudo`. */
  perform(action: Action): Promise<ActionReport>;
  /** Runs a program, in a check too. It is for commands, and for looks that change nothing. An exit code is no failure. */
  run(job: ModuleJob): Promise<{ exitCode: number; stdout: Buffer; stderr: Buffer }>;

  /** Names a change that no operation has named. */
  change(what: string, diff?: string): void;
  /** The result of a task that a check skips, since it cannot tell what it would do. */
  passOver(result?: ModuleResult): ModuleResult;
  /** Shown under the task, unless it has `no_log`. */
  print(text: string): void;
  warn(message: string): void;
  /** For one that is only a part of an option. It is masked from now on. */
  addSecret(text: string): void;
  /** Undefined when there is nobody to ask. */
  ask(question: string, isSecret: boolean): Promise<string | undefined>;
  readonly signal: AbortSignal;
}

/** An undefined one is left out. */
export type OperationValues = Record<string, string | number | boolean | string[] | undefined>;

export interface ActionReport {
  changed: boolean;
  /** The action's own result. */
  fields: Table;
  /** What it gives to `capture`. */
  output: Buffer;
}

export interface ModuleJob {
  /**
   * Code of scc's own is a `.sh` file, and gets its values as shell variables. A `look` is such code that changes
   * nothing which a handler could depend on. It is sent to a shell only once, and its `$$` is that shell's.
   */
  program: { look: string } | { argv: string[] } | { code: string; shell?: string } | { file: Buffer; shell?: string };
  values?: Record<string, string>;
  env?: Record<string, string>;
  cwd?: string;
  stdin?: Buffer;
  /** Its output is also shown as it comes. */
  isShown?: boolean;
}
