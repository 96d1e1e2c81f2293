import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Program } from '../../../program/index.ts';
import { digest } from '../../../runtime/journal/digest.ts';
import { listJournals, seriesOf, stateFolder } from '../../../runtime/journal/folder.ts';
import { systemReason } from '../../../values/system-reason.ts';
import type { RunController, WatchedRun } from '../run/controller.ts';
import type { RunSubject } from '../scenario/subject.ts';
import { restoredRun, type StoredRun, storedRunOf } from './stored-run.ts';

const VERSION = 1;

export interface NamedRun<Run extends WatchedRun = WatchedRun> {
  id: string;
  title: string;
  choice: RunSubject;
  controller: Run;
  /** It was read back from its record, so it has no output, and does not say what its changes were. */
  isRestored?: true;
}

interface StoppedFile extends Omit<NamedRun, 'controller'>, StoredRun {
  version: number;
  /** A run that resumes this one takes its journal away, in whichever process it is. */
  journal: string;
}

/** The run of each subject that can be resumed. It stays until it is resumed or replaced, also when scc ends. */
export class StoppedRuns {
  readonly #state: string;
  readonly #warned = new Set<string>();
  /** The last one that stopped here, with its whole log. */
  #whole: { run: NamedRun; journal: string } | undefined;

  constructor(
    { XDG_STATE_HOME, HOME = homedir() }: NodeJS.ProcessEnv,
    private readonly warn: (message: string) => void,
  ) {
    this.#state = stateFolder(XDG_STATE_HOME, HOME);
  }

  /** Call it as a run starts. One that is refused, or only looks, replaces nothing. */
  follow(run: NamedRun<RunController>, program: Program): void {
    const { state } = run.controller;
    let hasReplaced = false;
    const stopWatching = run.controller.watch(() => {
      if (!hasReplaced && state.plan.length > 0 && !state.dryRun && !state.check) {
        hasReplaced = true;
        this.#guard(() => this.#forget(run.choice));
      }
      if (!state.result) return;
      stopWatching();
      if (state.result.resume) this.#guard(() => this.#keep(run, program));
    });
  }

  find(subject: RunSubject): NamedRun | undefined {
    const path = this.#pathOf(subject);
    const whole = this.#whole;
    return this.#guard(() => {
      const stored = this.#read(path);
      const isWhole = whole && this.#pathOf(whole.run.choice) === path && (!stored || stored.id === whole.run.id);
      if (isWhole) return existsSync(whole.journal) ? whole.run : undefined;
      if (!stored || !existsSync(stored.journal)) return undefined;
      const { id, title, choice } = stored;
      return { id, title, choice, controller: restoredRun(stored), isRestored: true };
    });
  }

  get #folder(): string {
    return join(this.#state, 'stopped');
  }

  #pathOf({ file, environment, entry, inventories = [] }: RunSubject): string {
    return join(this.#folder, `${digest(JSON.stringify([file, environment, entry, inventories]))}.json`);
  }

  #forget(subject: RunSubject): void {
    const path = this.#pathOf(subject);
    if (this.#whole && this.#pathOf(this.#whole.run.choice) === path) this.#whole = undefined;
    if (existsSync(path)) rmSync(path);
  }

  #keep(run: NamedRun, program: Program): void {
    const { id, title, choice, controller } = run;
    const wanted = seriesOf({ program }, { name: controller.recorder.report.entry });
    const journal = listJournals(join(this.#state, 'runs')).find(
      ({ series, state }) => series === wanted && state === 'stopped',
    )?.path;
    if (!journal) return;
    this.#whole = { run, journal };
    const stored: StoppedFile = { version: VERSION, id, title, choice, journal, ...storedRunOf(controller, journal) };
    const path = this.#pathOf(choice);
    const draft = `${path}.${process.pid}`;
    mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    writeFileSync(draft, `${JSON.stringify(stored)}\n`, { mode: 0o600 });
    renameSync(draft, path);
    this.#prune();
  }

  /** A record lasts as long as its journal. */
  #prune(): void {
    for (const name of readdirSync(this.#folder).filter((each) => each.endsWith('.json'))) {
      const path = join(this.#folder, name);
      const stored = this.#read(path);
      if (stored && !existsSync(stored.journal)) rmSync(path, { force: true });
    }
  }

  #read(path: string): StoppedFile | undefined {
    if (!existsSync(path)) return undefined;
    return this.#guard(() => {
      const stored: StoppedFile = JSON.parse(readFileSync(path, 'utf8'));
      if (stored.version !== VERSION)
        throw new Error(`it has version ${stored.version}, and this scc reads ${VERSION}`);
      return stored;
    }, path);
  }

  /** The journal is all that `--resume` needs, so a fault here must stop nothing. */
  #guard<Result>(work: () => Result, place = this.#folder): Result | undefined {
    try {
      return work();
    } catch (error) {
      const message = `the record of a stopped run in ${place} cannot be used: ${systemReason(error)}; --resume does not need it`;
      if (!this.#warned.has(message)) this.warn(message);
      this.#warned.add(message);
      return undefined;
    }
  }
}
