import { gunzipSync } from 'node:zlib';
import type { Compression, RangeReader } from '../../files/payload.ts';
import { RunError } from '../../values/errors.ts';

/** Each block is compressed alone, so that a file is read without those before it, and in little memory. */
export const BLOCK_SIZE = 256 * 1024;

/** Where each block starts among the stored bytes, and then where the last one ends. */
export function blockStarts({ blocks }: Compression): number[] {
  let end = 0;
  return [0, ...blocks.map((length) => (end += length))];
}

/** Reads the bytes as they were before they were compressed. */
export function decompressing(stored: RangeReader, compression: Compression): RangeReader {
  const starts = blockStarts(compression);
  // Small files are read in order, and many share a block.
  let latest: { index: number; bytes: Buffer } | undefined;
  const block = (index: number): Buffer => {
    if (latest?.index !== index)
      latest = { index, bytes: gunzip([...stored(starts[index] ?? 0, compression.blocks[index] ?? 0)]) };
    return latest.bytes;
  };
  return function* (start, size) {
    for (let at = start, end = start + size; at < end; ) {
      const skip = at % BLOCK_SIZE;
      const chunk = block(Math.floor(at / BLOCK_SIZE)).subarray(skip, skip + end - at);
      if (chunk.length === 0) throw new DamagedBlock();
      at += chunk.length;
      yield chunk;
    }
  };
}

class DamagedBlock extends RunError {
  constructor() {
    super('its compressed files are damaged');
  }
}

function gunzip(chunks: Buffer[]): Buffer {
  try {
    return gunzipSync(Buffer.concat(chunks), { chunkSize: BLOCK_SIZE + 1, maxOutputLength: BLOCK_SIZE });
  } catch {
    throw new DamagedBlock();
  }
}
