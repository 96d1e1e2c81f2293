import { createHash } from 'node:crypto';
import {
  closeSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { payloadFileOf } from '../runtime/bundle/contents.ts';
import { UsageError } from '../values/errors.ts';
import { systemReason } from '../values/system-reason.ts';
import { sign } from './sign.ts';

export interface WrittenFile {
  path: string;
  size: number;
}

/** Files are written in a folder beside the bundle's place and then renamed, so a failed build leaves the last one whole. */
export class BundleOutput {
  /** All that a build may write. */
  readonly paths: string[];
  readonly #staged: { path: string; sha256?: string }[] = [];
  #stage: string | undefined;

  constructor(readonly bundle: string) {
    this.paths = [bundle, payloadFileOf(bundle), `${bundle}.sha256`, `${bundle}.sig`];
    if (/\.(toml|ya?ml)$/i.test(bundle)) throw this.#refusal('that is the name of a scenario');
    // Made now, so that a source folder that holds it is the same in the first build as in the next.
    this.#attempt(() => mkdirSync(dirname(bundle), { recursive: true }));
    const existing = this.#attempt(() => lstatSync(bundle, { throwIfNoEntry: false }));
    if (existing && !existing.isFile()) throw this.#refusal('it is not a plain file');
  }

  async write(path: string, chunks: AsyncIterable<Buffer | string> | string[], mode: number): Promise<void> {
    const hash = createHash('sha256');
    const file = this.#attempt(() => openSync(this.#stagedPath(path), 'wx', mode));
    try {
      for await (const chunk of chunks) {
        hash.update(chunk);
        this.#attempt(() => writeFileSync(file, chunk));
      }
    } finally {
      this.#attempt(() => closeSync(file));
    }
    this.#staged.push({ path, sha256: hash.digest('hex') });
  }

  sign(key: string): void {
    sign(this.#stagedPath(this.bundle), key);
    this.#staged.push({ path: `${this.bundle}.sig` });
  }

  async commit(): Promise<WrittenFile[]> {
    const sums = this.#staged.flatMap(({ path, sha256 }) => (sha256 ? [`${sha256}  ${basename(path)}\n`] : []));
    await this.write(`${this.bundle}.sha256`, sums, 0o644);
    return this.#attempt(() => {
      // An earlier build's signature would only fail to verify.
      rmSync(`${this.bundle}.sig`, { force: true });
      for (const { path } of this.#staged.toReversed()) renameSync(this.#stagedPath(path), path);
      return this.#staged.map(({ path }) => ({ path, size: statSync(path).size }));
    });
  }

  /** A new folder for what is needed only during the build. The system's temporary folder may be in memory. */
  scratch(): string {
    return this.#attempt(() => mkdtempSync(this.#stagedPath('.scratch-')));
  }

  close(): void {
    if (this.#stage) rmSync(this.#stage, { recursive: true, force: true });
  }

  #stagedPath(path: string): string {
    this.#stage ??= mkdtempSync(join(dirname(this.bundle), '.scc-build-'));
    return join(this.#stage, basename(path));
  }

  #attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw this.#refusal(systemReason(error));
    }
  }

  #refusal(reason: string): UsageError {
    return new UsageError(`cannot write ${this.bundle}: ${reason}`, 'choose another place with -o');
  }
}
