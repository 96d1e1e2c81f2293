import { setMaxListeners } from 'node:events';
import { homedir } from 'node:os';
import { createLocalFiles } from '../../files/local-files.ts';
import type { LocalFiles } from '../../files/source.ts';
import type { Program } from '../../program/index.ts';
import { Masker } from '../../values/secrets/masker.ts';
import { isSecretEnv } from '../../values/secrets/names.ts';
import { isTable, type Value } from '../../values/value.ts';
import { type EnvEntries, Environment } from '../env/environment.ts';
import type { LogLevel, RunEvent, StepRun } from '../events.ts';
import type { Machine, Machines } from '../hosts/machine.ts';
import { createMachines } from '../hosts/machines.ts';
import { Journal } from '../journal/journal.ts';
import type { Replay } from '../journal/resume/replay.ts';
import type { Ask, GivenInput, RunOptions } from '../options.ts';
import type { Frame } from './frame.ts';
import { Inventory } from './inventory.ts';
import { maskEvent } from './mask-event.ts';
import { Scope } from './scope.ts';

const PASSWORD_VARIABLES = ['SCC_PASSWORD', 'SCC_SUDO_PASSWORD', 'SCC_PASSPHRASE'];

/** What all the steps of one run share. */
export class Run {
  readonly masker = new Masker();
  readonly journal = new Journal(this);
  /** Set when this run continues an earlier one. */
  replay: Replay | undefined;
  readonly signal: AbortSignal;
  readonly abandon: AbortSignal;
  readonly home: string;
  readonly ask: Ask | undefined;
  readonly files: LocalFiles;
  readonly machines: Machines;
  readonly inventory: Inventory;
  /** The file's own scope and env. */
  readonly root: Frame;
  /** Ids of the steps that `--only` and `--skip` leave out, and which flag did. */
  readonly leftOut = new Map<string, string>();
  /** Run when all steps and handlers have ended, last first, while connections are still open. */
  readonly closers: (() => Promise<void>)[] = [];
  /** Set when the scenario has a `lock` to take on each host. */
  lock: ((machine: Machine) => Promise<void>) | undefined;
  /** A dry run has passed over a step with effects. */
  hasPlanned = false;

  constructor(
    readonly program: Program,
    readonly options: RunOptions,
  ) {
    const { cwd, env, folder, payload, knownHosts, acceptNewHostKeys } = options;
    this.signal = options.signal ?? new AbortController().signal;
    this.abandon = options.abandon ?? new AbortController().signal;
    setMaxListeners(0, this.signal, this.abandon);
    this.home = env.HOME ?? homedir();
    this.ask = options.ask && oneAtATime(options.ask);
    this.files = createLocalFiles({ folder, cwd, home: this.home, payload });
    this.machines = createMachines({
      cwd,
      env,
      knownHosts,
      acceptNewHostKeys,
      ask: this.ask,
      addSecret: (secret) => this.addSecret(secret),
      log: (level, message, host) => void this.emit({ type: 'log', level, message, host }),
      abandon: this.abandon,
    });
    const entries: EnvEntries = new Map();
    this.root = {
      run: this,
      scope: new Scope(),
      env: new Environment(entries),
      signal: this.signal,
      role: 'step',
      trail: '',
    };
    this.inventory = new Inventory(this.root);
    for (const [name, value] of Object.entries(env)) this.noteEnv(name, value ?? '');
    for (const name of PASSWORD_VARIABLES) this.addSecret(env[name]);
    this.addSecret(options.secrets);
  }

  emit(event: RunEvent): Promise<void> | void {
    return this.options.listener?.(maskEvent(event, this.masker));
  }

  log(level: LogLevel, message: string, step?: StepRun): void {
    void this.emit({ type: 'log', level, message, step });
  }

  /** Weakest first. */
  givenInputs(): GivenInput[] {
    return [...(this.replay?.inputs ?? []), ...(this.options.inputs ?? [])];
  }

  /** Whether this run leaves the step alone, because of a filter or because an earlier run has been past it. */
  omits(id: string): boolean {
    return this.leftOut.has(id) || this.replay?.history.pastAround(id, '') !== undefined;
  }

  addSecret(value: Value): void {
    if (Array.isArray(value) || isTable(value)) for (const part of Object.values(value)) this.addSecret(part);
    else if (value !== undefined && value !== null && value !== '' && typeof value !== 'boolean')
      this.masker.add(String(value));
  }

  /** Masks the value if its name marks it as a secret, and gives it back. */
  noteEnv(name: string, value: string): string {
    if (isSecretEnv(name, value, this.program.secretEnv)) this.masker.add(value);
    return value;
  }
}

function oneAtATime(ask: Ask): Ask {
  let last: Promise<unknown> = Promise.resolve();
  return (question, signal) => {
    const answer = last.then(() => ask(question, signal));
    last = answer.catch(() => undefined);
    return answer;
  };
}
