import { closeSync, openSync, readSync } from 'node:fs';

/** The file's bytes, or nothing if it has more than `limit`. A pipe or a device has no size to look at first. */
export function readUpTo(path: string, limit: number): Buffer | undefined {
  const descriptor = openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; total <= limit; ) {
      const chunk = Buffer.allocUnsafe(64 * 1024);
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

/** As `readFileSync`, but it fails for a file that is too large, with a reason for `systemReason` to give. */
export function readAtMost(path: string, mebibytes: number): Buffer {
  const bytes = readUpTo(path, mebibytes * 2 ** 20);
  if (!bytes) throw new Error(`it is larger than ${mebibytes} MiB`);
  return bytes;
}
