import type { Command } from './command.ts';
import type { EnvFile } from './env-file.ts';
import type { Binding, Expr, LocalPath } from './expression.ts';
import type { FactName } from './facts.ts';
import type { Input } from './input.ts';
import type { Playbook } from './playbook.ts';
import type { Product } from './product.ts';
import type { Requirement } from './requirement.ts';
import type { Site } from './site.ts';
import type { Span } from './span.ts';
import type { Block, Call, Step } from './step.ts';

/** The one boundary: front ends make it and know no target, targets run it and know no file format. Plain data. */
export interface Program {
  name: string;
  description?: string;
  product?: Product;
  /** The environment chosen when compiling. */
  environment?: string;
  inputs: Input[];
  /** `[variables.defined]`, each evaluated once. A name holding `#` is a hole that the compiler lifted out of one. */
  variables: Binding[];
  env: Binding[];
  envFiles: EnvFile[];
  /** Globs of env names whose values are masked. */
  secretEnv: string[];
  embed: LocalPath[];
  /** Fills in what a host leaves out. */
  credentials: Credentials;
  server?: HostDefinition;
  hosts: HostDefinition[];
  /** Absent without an inventory. It is no part of a journal's digest, since it follows from the hosts' files. */
  inventory?: InventoryFacts;
  /** Until it is filled, `hosts` is empty. */
  site?: Site;
  providers: Provider[];
  lock?: { name: Expr; wait?: Expr };
  /** Each host keeps a record of this many runs. */
  history?: { keep: number };
  /** What must hold before the first step. Absent when there is nothing. */
  requires?: Requirement[];
  /** Those that any step reads. Absent when there are none. */
  facts?: FactName[];
  entries: Entry[];
  /** What runs, if it is one. Its entry point's steps are then only its outline, for the views and `inspect`. */
  playbook?: Playbook;
  commandLine?: CommandLineStyle;
}

/** What inventories say beside their hosts. */
export interface InventoryFacts {
  /** A selector may name these groups, although no host has them as a tag. */
  emptyGroups?: string[];
  /** The passwords and tokens among the hosts' variables, each once. */
  secrets?: Expr[];
  /** Present when a Vault was opened. `settings` are where it gives an address, a user or the like. */
  vault?: { settings: Span[] };
}

/** Further ways to give a program its options, for people who are used to another tool's. */
export interface CommandLineStyle {
  /** A flag and the words that it stands for. With a table, the flag's value chooses among them. */
  aliases?: Record<string, string[] | Record<string, string[]>>;
  /** Flags that are refused, each with the way round it. `--name.` stands for all that start so. */
  refused?: Record<string, string>;
  /** `--NAME value` is `--var NAME=value`. */
  inputsAsFlags?: boolean;
  /** Words after the entry point are its arguments, with no `--`. */
  bareArguments?: boolean;
  /** Standard input, unless it is a terminal, is a variable file whose unknown names are ignored. */
  inputsOnStdin?: boolean;
  /** Standard input, unless it is a terminal, is the text of `input`. `flag` names another input, which takes it as data. */
  pipedText?: { input: string; flag: string };
  /** A flag whose value names an input to take from the environment. */
  inputFromEnv?: string;
  /** A given name that is no input is no error. */
  ignoresUnknownInputs?: boolean;
}

/** The file's own `steps`, which have no name, or a public sequence. */
export interface Entry {
  name?: string;
  description?: string;
  body: Block | Call;
  /** Those that are notified outside any step with `hosts` or `rollback`. */
  handlers?: Step[];
  /** The file's own cleanup, which wraps every entry point. */
  onFail?: Step[];
  finally?: Step[];
}

export interface Credentials {
  username?: Expr;
  password?: Expr;
  privateKey?: LocalPath;
  passphrase?: Expr;
  sudoPassword?: Expr;
  sudo?: Expr;
}

/** All fields are evaluated in the file's scope with the host's `variables`. */
export interface HostDefinition extends Credentials {
  /** `server` for the default host. */
  name: string;
  /** The name when absent. */
  host?: Expr;
  port?: Expr;
  tags: string[];
  /** In order: each sees those before it, the file's variables and `host`. */
  variables: Binding[];
  /** Another host's name, `[user@]address[:port]`, or several with commas between, nearest first. */
  jump?: Expr;
  hostKey?: Expr;
  /** The file that takes the place of ssh_config. */
  sshConfig?: Expr;
  /** Gives a list of what would follow ssh's `-o`. */
  sshOptions?: Expr;
  connectTimeout?: Expr;
  /** Gives `auto`, `ssh2`, `openssh`, `local`, or a command as a list. */
  transport?: Expr;
  tty?: Expr;
  at?: Span;
}

/** Its commands and settings are evaluated in the file's scope. */
export type Provider = { name: string; keep?: boolean; at?: Span } & (
  | {
      type: 'command';
      checkout: Command;
      checkin?: Command;
      /** Defined variables whose values were written into hosts' commands. Its hosts may not bring their own. */
      spliced?: string[];
    }
  | {
      type: 'slurm';
      /** `nodes`, `partition`, `time`, `gpus`, `account` and `args`. */
      settings: Binding[];
    }
);
