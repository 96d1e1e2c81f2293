import {
  closeSync,
  fdatasyncSync,
  ftruncateSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import type { Masker } from '../../values/secrets/masker.ts';
import { withState } from './folder.ts';
import type { JournalRecord } from './records.ts';
import { withoutSecrets } from './withhold.ts';

/** One journal on disk. Each record is handed to the system before `append` returns, so `kill -9` loses none. */
export class JournalFile {
  #descriptor: number | undefined;
  #headerBytes = 0;
  #secretsChecked = 0;

  constructor(
    readonly path: string,
    private readonly masker: Masker,
  ) {}

  append(record: JournalRecord): void {
    this.#dropNewSecrets();
    writeFileSync(this.#descriptor as number, this.#line(record));
  }

  /** Of a run that is done, only the header stays: it says that there is nothing to resume. */
  close(isDone: boolean): void {
    if (isDone) ftruncateSync(this.#descriptor as number, this.#headerBytes);
    this.#dropNewSecrets();
    // The name `stopped` says that no record is missing, even after a power failure.
    if (!isDone) fdatasyncSync(this.#descriptor as number);
    closeSync(this.#descriptor as number);
    renameSync(this.path, withState(this.path, isDone ? 'done' : 'stopped'));
  }

  /** An empty file stays, which takes no room, so that an older run is not resumed in this one's place. */
  discard(): void {
    try {
      rmSync(this.path, { force: true });
      writeFileSync(withState(this.path, 'lost'), '', { mode: 0o600 });
      closeSync(this.#descriptor as number);
    } catch {
      // The caller is already reporting that the disk fails.
    }
  }

  #line(record: JournalRecord): string {
    return `${JSON.stringify(withoutSecrets(record, this.masker))}\n`;
  }

  /** The file is either as it was, or has all of these. */
  replace(records: JournalRecord[]): void {
    const lines = records.map((record) => this.#line(record));
    const descriptor = openSync(`${this.path}.new`, 'ax', 0o600);
    try {
      writeFileSync(descriptor, lines.join(''));
    } catch (error) {
      closeSync(descriptor);
      rmSync(`${this.path}.new`);
      throw error;
    }
    renameSync(`${this.path}.new`, this.path);
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = descriptor;
    this.#headerBytes = Buffer.byteLength(lines[0] ?? '');
    this.#secretsChecked = this.masker.secrets.size;
  }

  /** A stored value may turn out to be a secret later, as when it is passed to a sequence's secret input. */
  #dropNewSecrets(): void {
    const { secrets } = this.masker;
    if (secrets.size === this.#secretsChecked) return;
    const fresh = [...secrets].slice(this.#secretsChecked);
    this.#secretsChecked = secrets.size;
    const text = readFileSync(this.path, 'utf8');
    if (!fresh.some((secret) => text.includes(JSON.stringify(secret.trim()).slice(1, -1)))) return;
    const lines = text.trimEnd().split('\n');
    this.replace(lines.map((line) => JSON.parse(line)));
  }
}
