/** The files that travel with a bundle. */
export interface Payload {
  entries: PayloadEntry[];
  read(entry: PayloadEntry): AsyncIterable<Buffer>;
}

export interface PayloadEntry {
  /** Relative to the scenario's folder, with `/`. */
  path: string;
  type: 'file' | 'folder' | 'link';
  mode: number;
  size: number;
  sha256?: string;
  /** Where a link points. */
  target?: string;
}

/** The stored bytes are gzip members, one after another. Each but the last holds BLOCK_SIZE bytes. */
export interface Compression {
  version: 1;
  /** The length of each member. */
  blocks: number[];
}

/** A payload on its way into a bundle. */
export interface StoredPayload extends Payload {
  compression?: Compression;
  /** All of the files, in the form in which the bundle keeps them. */
  stored(): AsyncIterable<Buffer>;
}

/** Gives `size` bytes from `start` on, in chunks. */
export type RangeReader = (start: number, size: number) => Iterable<Buffer>;
