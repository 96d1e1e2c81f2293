import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { stateFolder } from '../../../runtime/journal/folder.ts';
import { systemReason } from '../../../values/system-reason.ts';
import type { FormValues } from '../../model/field.ts';
import { type Choice, type Filled, isSameChoice } from '../api.ts';
import { RequestBody } from './body.ts';

const VERSION = 1;
const MOST_KEPT = 30;

/** The scenarios that were opened, latest first, with their inputs. Those of one environment never fill another's form. */
export class PageMemory {
  readonly #path: string;
  #kept: Filled[] = [];
  #canWrite = true;

  constructor(
    { XDG_STATE_HOME, HOME = homedir() }: NodeJS.ProcessEnv,
    private readonly warn: (message: string) => void,
  ) {
    this.#path = join(stateFolder(XDG_STATE_HOME, HOME), 'web.json');
    try {
      const { version, recent } = JSON.parse(readFileSync(this.#path, 'utf8'));
      if (version > VERSION) this.#giveUp('it is from a newer scc');
      else this.#kept = recent.map((each: unknown) => new RequestBody(JSON.stringify(each)).filled());
    } catch (error) {
      const isAbsent = /^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '');
      if (!isAbsent) warn(`${this.#path} cannot be read, so the page starts with nothing remembered`);
    }
  }

  recent(): Choice[] {
    return this.#kept.map(({ values: _, ...choice }) => choice);
  }

  valuesOf(choice: Choice): FormValues {
    return this.#kept.find((each) => isSameChoice(each, choice))?.values ?? {};
  }

  keep(choice: Choice, values = this.valuesOf(choice)): void {
    this.#kept = [{ ...choice, values }, ...this.#kept.filter((each) => !isSameChoice(each, choice))].slice(
      0,
      MOST_KEPT,
    );
    if (!this.#canWrite) return;
    const draft = `${this.#path}.${process.pid}`;
    try {
      mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
      writeFileSync(draft, `${JSON.stringify({ version: VERSION, recent: this.#kept }, null, 2)}\n`, { mode: 0o600 });
      renameSync(draft, this.#path);
    } catch (error) {
      this.#giveUp(systemReason(error));
    }
  }

  #giveUp(reason: string): void {
    this.#canWrite = false;
    this.warn(`nothing will be remembered in ${this.#path}: ${reason}`);
  }
}
