import * as fs from 'node:fs';
import { sha256 } from '../../../files/content.ts';
import type { PayloadEntry } from '../../../files/payload.ts';
import { bytesOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';
import { lookAt, overwrite, temporaryBeside, writing } from './disk.ts';

export interface FileSink {
  write(chunk: Buffer): void;
  /** All of the file has arrived. */
  end(): void;
}

/** A file on its way from a host. It is written beside its destination, which stays whole until `commit`. */
export class LocalFile {
  /** Absent unless a regular file is there: a link is replaced, never written through. */
  readonly existing: fs.Stats | undefined;
  arrived = false;
  /** The file that is there has an ACL, which a new file would lack. */
  hasAcl = false;
  #staged: Buffer | undefined;
  #descriptor: number | undefined;

  constructor(
    readonly entry: PayloadEntry,
    readonly path: string,
  ) {
    const there = lookAt(path);
    if (there?.isDirectory()) {
      throw new RunError(
        `cannot write ${path}: it is a folder`,
        'to put a file in that folder, end the destination in /',
      );
    }
    this.existing = there?.isFile() ? there : undefined;
    if (there && !there.isFile() && !there.isSymbolicLink())
      throw new RunError(`cannot write ${path}: it is no regular file`);
  }

  digest(): Promise<string | undefined> {
    return sha256(fs.createReadStream(bytesOf(this.path), { highWaterMark: 1024 * 1024 })).catch(() => undefined);
  }

  /** Starts again from nothing. */
  open(count: (bytes: number) => void): FileSink {
    this.discard();
    const staged = temporaryBeside(this.path);
    const descriptor = writing(this.path, () => fs.openSync(staged, 'wx', 0o600));
    [this.#staged, this.#descriptor] = [staged, descriptor];
    return {
      write: (chunk) => {
        writing(this.path, () => fs.writeFileSync(descriptor, chunk));
        count(chunk.length);
      },
      end: () => {
        this.#descriptor = undefined;
        writing(this.path, () => fs.closeSync(descriptor));
        this.arrived = true;
      },
    };
  }

  /** Puts what arrived in place, if anything did and it differs, and sets the mode. True if anything changed. */
  async commit(wantedMode: number | undefined): Promise<boolean> {
    const oldMode = this.existing && this.existing.mode & 0o7777;
    const mode = wantedMode ?? oldMode ?? this.entry.mode;
    const staged = this.#staged;
    if (staged && !(await this.#isSame(staged))) {
      writing(this.path, () => this.#replace(staged, mode));
      return true;
    }
    if (mode !== oldMode) writing(this.path, () => fs.chmodSync(bytesOf(this.path), mode));
    return mode !== oldMode;
  }

  discard(): void {
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    if (this.#staged) fs.rmSync(this.#staged, { force: true });
    this.#staged = this.#descriptor = undefined;
    this.arrived = false;
  }

  async #isSame(staged: Buffer): Promise<boolean> {
    if (this.existing?.size !== fs.statSync(staged).size) return false;
    return (await this.digest()) === (await sha256(fs.createReadStream(staged)));
  }

  #replace(staged: Buffer, mode: number): void {
    const path = bytesOf(this.path);
    if (!this.hasAcl && this.#rename(staged, mode)) return;
    overwrite(staged, path);
    if (this.existing && mode !== (this.existing.mode & 0o7777)) fs.chmodSync(path, mode);
  }

  /** False for another user's file, or a bind mount. */
  #rename(staged: Buffer, mode: number): boolean {
    try {
      if (this.existing) fs.chownSync(staged, this.existing.uid, this.existing.gid);
      fs.chmodSync(staged, mode);
      fs.renameSync(staged, bytesOf(this.path));
      this.#staged = undefined;
      return true;
    } catch (error) {
      if (this.existing && /^(?:EPERM|EBUSY)$/.test(`${(error as NodeJS.ErrnoException).code}`)) return false;
      throw error;
    }
  }
}
