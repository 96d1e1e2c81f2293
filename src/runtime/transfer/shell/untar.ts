import { textOf } from '../../../values/bytes.ts';
import type { FileSink } from '../local/local-file.ts';

const BLOCK = 512;
const LONGEST_NAME = 64 * 1024;

/** Reads archives as GNU tar, BusyBox and bsdtar write them, one after another. Only regular files come out. */
export class TarReader {
  #header = Buffer.alloc(0);
  #sink: FileSink | undefined;
  #remaining = 0;
  #padding = 0;
  /** What a member for long names said of the next one. */
  #next: { path?: string; size?: number } = {};

  /** `open` gives nothing for a file that is not wanted. */
  constructor(private readonly open: (path: string) => FileSink | undefined) {}

  push(data: Buffer): void {
    for (let at = 0; at < data.length; ) {
      const chunk = data.subarray(at, at + (this.#remaining || this.#padding || BLOCK - this.#header.length));
      at += chunk.length;
      if (this.#remaining > 0) {
        this.#sink?.write(chunk);
        this.#remaining -= chunk.length;
        if (this.#remaining === 0) this.#sink?.end();
      } else if (this.#padding > 0) this.#padding -= chunk.length;
      else {
        this.#header = Buffer.concat([this.#header, chunk]);
        if (this.#header.length === BLOCK) this.#startMember();
      }
    }
  }

  #startMember(): void {
    const header = this.#header;
    this.#header = Buffer.alloc(0);
    if (header[0] === 0) return;
    const type = header.toString('latin1', 156, 157);
    let size = header[124] === 0x80 ? Number(header.readBigUInt64BE(128)) : Number.parseInt(field(header, 124, 12), 8);
    if ('LxK'.includes(type)) this.#sink = size <= LONGEST_NAME ? this.#extension(type) : undefined;
    else {
      const prefix = field(header, 257, 6) === 'ustar' ? field(header, 345, 155) : '';
      const path = this.#next.path ?? (prefix && `${prefix}/`) + field(header, 0, 100);
      size = this.#next.size ?? size;
      this.#next = {};
      this.#sink = type === '0' || type === '\0' ? this.open(path) : undefined;
    }
    this.#remaining = Math.max(size || 0, 0);
    this.#padding = (BLOCK - (this.#remaining % BLOCK)) % BLOCK;
    if (this.#remaining === 0) this.#sink?.end();
  }

  #extension(type: string): FileSink {
    const chunks: Buffer[] = [];
    const end = (): void => {
      const text = field(Buffer.concat(chunks), 0, LONGEST_NAME);
      if (type === 'L') this.#next.path = text;
      if (type !== 'x') return;
      const size = /^\d+ size=(\d+)$/m.exec(text)?.[1];
      // A sparse file's member is not its content, so it gets a name that nobody wants.
      const path = text.includes(' GNU.sparse.') ? '' : /^\d+ path=(.*)$/m.exec(text)?.[1];
      this.#next = { path, size: size ? Number(size) : undefined };
    };
    return { write: (chunk) => void chunks.push(Buffer.from(chunk)), end };
  }
}

function field(block: Buffer, start: number, length: number): string {
  const bytes = block.subarray(start, start + length);
  return textOf(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes);
}
