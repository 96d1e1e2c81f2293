import { setMaxListeners } from 'node:events';
import { homedir } from 'node:os';
import { createLocalFiles } from '../../files/local-files.ts';
import type { LocalFiles } from '../../files/source.ts';
import type { Expr, Program } from '../../program/index.ts';
import type { LogLevel } from '../../values/display.ts';
import type { GivenInput } from '../../values/given-input.ts';
import { Masker } from '../../values/secrets/masker.ts';
import { isSecretEnv } from '../../values/secrets/names.ts';
import { isTable, type Value } from '../../values/value.ts';
import { Environment } from '../env/environment.ts';
import type { RunEvent, StepRun } from '../events.ts';
import type { Machine, Machines } from '../hosts/machine.ts';
import { createMachines } from '../hosts/machines.ts';
import type { Ask, EngineOptions } from '../options.ts';
import type { ProviderServices } from './action-context.ts';
import type { EarlierRun } from './earlier-run.ts';
import { type Frame, hostFrame, type Run } from './frame.ts';
import { fillerOf } from './frame-values.ts';
import type { RunInventory } from './host.ts';
import { HostList } from './inventory.ts';
import { maskEvent } from './mask-event.ts';
import type { RunObserver } from './observer.ts';
import type { Performer } from './performer.ts';
import type { RunPosition } from './position.ts';
import { VariableScope } from './scope.ts';

const PASSWORD_VARIABLES = ['SCC_PASSWORD', 'SCC_SUDO_PASSWORD', 'SCC_PASSPHRASE'];

/** It is given its performer and its actions, so that the engine knows neither by name. */
export class ActiveRun implements Run {
  readonly observers: RunObserver[] = [];
  earlierRun: EarlierRun | undefined;
  readonly signal: AbortSignal;
  readonly abandon: AbortSignal;
  readonly home: string;
  readonly ask: Ask | undefined;
  readonly masker = new Masker();
  readonly files: LocalFiles;
  readonly machines: Machines;
  readonly inventory: RunInventory;
  readonly providerServices: ProviderServices;
  readonly root: Frame;
  readonly leftOut = new Map<string, string>();
  readonly closers: (() => Promise<void>)[] = [];
  lock: ((machine: Machine) => Promise<void>) | undefined;
  handlers: Run['handlers'];
  records: Run['records'];
  across: Run['across'];
  ahead: Run['ahead'];
  background: Run['background'];
  facts: Run['facts'];
  inputCommands: Run['inputCommands'];
  hasUnmadeChanges = false;
  cleanup: Run['cleanup'];
  changeCount = 0;
  readonly #callCounts = new Map<Expr, Map<string, number>>();

  constructor(
    readonly program: Program,
    readonly options: EngineOptions,
    readonly performer: Performer,
    readonly prepareAction: Run['prepareAction'],
  ) {
    const { cwd, env, knownHosts, acceptNewHostKeys } = options;
    this.signal = options.signal ?? new AbortController().signal;
    this.abandon = options.abandon ?? new AbortController().signal;
    setMaxListeners(0, this.signal, this.abandon);
    this.home = env.HOME ?? homedir();
    this.ask = options.ask && oneAtATime(options.ask);
    this.files = createLocalFiles({ ...options, home: this.home });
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
    this.root = {
      run: this,
      scope: new VariableScope(),
      env: new Environment(new Map()),
      signal: this.signal,
      role: 'step',
      keySuffix: '',
    };
    this.inventory = new HostList(this);
    this.providerServices = providerServicesOf(this);
    for (const [name, value] of Object.entries(env)) this.noteEnv(name, value ?? '');
    for (const name of PASSWORD_VARIABLES) this.addSecret(env[name]);
    this.addSecret([options.secrets, options.inputs?.map(({ secrets }) => secrets)]);
  }

  emit(event: RunEvent): Promise<void> | void {
    return this.options.listener?.(maskEvent(event, this.masker));
  }

  log(level: LogLevel, message: string, step?: StepRun): void {
    void this.emit({ type: 'log', level, message, step });
  }

  givenInputs(): GivenInput[] {
    return [...(this.earlierRun?.inputs ?? []), ...(this.options.inputs ?? [])];
  }

  omits(id: string): boolean {
    return this.leftOut.has(id) || this.earlierRun?.covers(id) === true;
  }

  addSecret(value: Value): void {
    if (Array.isArray(value) || isTable(value)) for (const part of Object.values(value)) this.addSecret(part);
    else if (value !== undefined && value !== null && value !== '' && typeof value !== 'boolean')
      this.masker.add(String(value));
  }

  noteEnv(name: string, value: string): string {
    if (isSecretEnv(name, value, this.program.secretEnv)) this.masker.add(value);
    return value;
  }

  countCall(call: Expr, { host, keySuffix }: RunPosition): number {
    const counts = this.#callCounts.get(call) ?? new Map<string, number>();
    const place = `${host?.name ?? ''} ${keySuffix}`;
    const count = (counts.get(place) ?? 0) + 1;
    this.#callCounts.set(call, counts.set(place, count));
    return count;
  }
}

const providerServicesOf = (run: Run): ProviderServices => ({
  program: run.program,
  inventory: run.inventory,
  machines: run.machines,
  cwd: run.options.cwd,
  runsHostsLocally: run.options.local === true,
  filler: (host) => fillerOf(host ? hostFrame(host, run) : run.root),
  atRunEnd: (work) => run.closers.push(() => work(run.abandon)),
  log: (level, message) => run.log(level, message),
});

function oneAtATime(ask: Ask): Ask {
  let last: Promise<unknown> = Promise.resolve();
  return (question, signal) => {
    const answer = last.then(() => ask(question, signal));
    last = answer.catch(() => undefined);
    return answer;
  };
}
