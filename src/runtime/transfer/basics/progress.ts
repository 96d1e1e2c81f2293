import type { TransferContext } from './endpoint.ts';

const INTERVAL_MS = 100;

/** Gives a function that counts the bytes that have moved, and reports them a few times a second and at the end. */
export function progressOf(context: TransferContext, path: string, total: number): (bytes: number) => void {
  let moved = 0;
  let reportedAt = 0;
  return (bytes) => {
    moved += bytes;
    const now = Date.now();
    if (moved !== total && now - reportedAt < INTERVAL_MS) return;
    reportedAt = now;
    context.progress(path, moved, Math.max(total, moved));
  };
}

/** A file's bytes, counted as they are taken. */
export async function* counted(content: AsyncIterable<Buffer>, count: (bytes: number) => void): AsyncIterable<Buffer> {
  for await (const chunk of content) {
    yield chunk;
    count(chunk.length);
  }
}
