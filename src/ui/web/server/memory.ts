import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { stateFolder } from '../../../runtime/journal/folder.ts';
import { systemReason } from '../../../values/system-reason.ts';
import type { FormValues } from '../../model/form/field.ts';
import { type Choice, type Filled, isSameForm } from '../api.ts';
import { RequestBody } from './body.ts';
import { withoutSecrets } from './storable.ts';

const VERSION = 1;
const MOST_KEPT = 30;
/** A writer holds the lock for about a millisecond, so one that is this slow has died. */
const LOCK_PATIENCE_MS = 1000;
const LOCK_PAUSE_MS = 2;

/**
 * The scenarios that were opened, latest first, with their inputs. Those of one environment never fill another's form.
 * Other processes share the file, so it is read again for each use.
 */
export class PageMemory {
  readonly #path: string;
  #kept: Filled[] = [];
  #canWrite = true;

  constructor(
    { XDG_STATE_HOME, HOME = homedir() }: NodeJS.ProcessEnv,
    private readonly warn: (message: string) => void,
  ) {
    this.#path = join(stateFolder(XDG_STATE_HOME, HOME), 'web.json');
    if (!this.#read()) warn(`${this.#path} cannot be read, so the page starts with nothing remembered`);
    // An older scc kept some secrets.
    const cleaned = (): Filled[] => this.#kept.map((each) => ({ ...each, values: withoutSecrets(each.values) }));
    if (!isDeepStrictEqual(cleaned(), this.#kept)) this.#change(cleaned);
  }

  recent(): Choice[] {
    this.#read();
    return this.#kept.map(({ values: _values, revision: _revision, ...choice }) => choice);
  }

  /** Puts a choice first. `revise` is given the values that are kept for it, and gives those to keep. */
  keep(choice: Choice, revise: (kept: FormValues) => FormValues): FormValues {
    let values: FormValues = {};
    this.#change(() => {
      values = revise(this.#kept.find((each) => isSameForm(each, choice))?.values ?? {});
      return [{ ...choice, values }, ...this.#kept.filter((each) => !isSameForm(each, choice))].slice(0, MOST_KEPT);
    });
    return values;
  }

  /** False if the file is there and makes no sense. */
  #read(): boolean {
    if (!this.#canWrite) return true;
    try {
      const { version, recent } = JSON.parse(readFileSync(this.#path, 'utf8'));
      if (version > VERSION) this.#giveUp('it is from a newer scc');
      else this.#kept = recent.map((each: unknown) => new RequestBody(JSON.stringify(each)).filled());
      return true;
    } catch (error) {
      this.#kept = [];
      return /^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '');
    }
  }

  #change(changed: () => Filled[]): void {
    const [lock, draft] = [`${this.#path}.lock`, `${this.#path}.${process.pid}`];
    const isLocked = this.#tryToWrite(() => {
      mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
      takeLock(lock);
    });
    try {
      this.#read();
      this.#kept = changed();
      this.#tryToWrite(() => {
        writeFileSync(draft, `${JSON.stringify({ version: VERSION, recent: this.#kept }, null, 2)}\n`, { mode: 0o600 });
        renameSync(draft, this.#path);
      });
    } finally {
      if (isLocked) rmSync(lock, { force: true });
    }
  }

  /** Once a write has failed, the memory lasts only as long as the process. */
  #tryToWrite(write: () => void): boolean {
    try {
      if (this.#canWrite) write();
    } catch (error) {
      this.#giveUp(systemReason(error));
    }
    return this.#canWrite;
  }

  #giveUp(reason: string): void {
    this.#canWrite = false;
    this.warn(`nothing will be remembered in ${this.#path}: ${reason}`);
  }
}

function takeLock(path: string): void {
  for (const deadline = Date.now() + LOCK_PATIENCE_MS; Date.now() < deadline; ) {
    try {
      writeFileSync(path, '', { flag: 'wx' });
      return;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LOCK_PAUSE_MS);
    }
  }
}
