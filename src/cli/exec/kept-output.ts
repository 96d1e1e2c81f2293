import { createHash } from 'node:crypto';

export const KEPT_MEBIBYTES = 4;

/** One stream of one host. Past the limit only its digest is kept, so hosts are still told apart by all of it. */
export class KeptOutput {
  readonly chunks: Buffer[] = [];
  /** How many bytes were past the limit. */
  leftOut = 0;
  #room = KEPT_MEBIBYTES * 2 ** 20;
  readonly #hash = createHash('sha256');

  add(data: Buffer): void {
    this.#hash.update(data);
    const kept = Buffer.from(data.subarray(0, this.#room));
    if (kept.length > 0) this.chunks.push(kept);
    this.#room -= kept.length;
    this.leftOut += data.length - kept.length;
  }

  digest(): string {
    return this.#hash.digest('hex');
  }
}
