import { readSync } from 'node:fs';
import { RunError } from '../values/errors.ts';
import { look } from './look.ts';

const CHUNK_SIZE = 512 * 1024;

/** Reads without the thread pool, which would cost more than the reading itself for a tree of small files. */
export function* readRange(file: number, start: number, size: number, path: string): Generator<Buffer> {
  for (let done = 0; done < size; ) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_SIZE, size - done));
    const length = look(path, () => readSync(file, chunk, 0, chunk.length, start + done));
    if (!length) throw new RunError(`${path} became shorter while it was read`);
    done += length;
    yield chunk.subarray(0, length);
  }
}
