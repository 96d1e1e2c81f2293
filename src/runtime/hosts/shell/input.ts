import { frames } from './encode.ts';
import { within } from './wait.ts';
import type { Wire } from './wire.ts';

/** Each frame costs the host a process, so frames grow with the stream, up to this size. */
const LARGEST_FRAME = 4 << 20;
const FIRST_FRAME = 256 << 10;
/** A slow source's bytes wait no longer for company. */
const LINGER_MS = 20;

/** Streams a job's stdin as frames, until it ends or `wanted` turns false. The caller sends the last frame. */
export async function sendFrames(
  wire: Wire,
  source: Buffer | AsyncIterable<Buffer>,
  wanted: () => boolean,
): Promise<void> {
  for await (const batch of Buffer.isBuffer(source) ? slices(source) : batches(source)) {
    if (!wanted()) return;
    // Written in one go, since `wanted` may turn false at any wait, and the last frame then follows at once.
    await frames(batch)
      .map((part) => wire.send(part))
      .pop();
  }
}

/** The same with no frames, for a job that reads the channel itself. The caller ends the channel's input. */
export async function sendBare(
  wire: Wire,
  source: Buffer | AsyncIterable<Buffer>,
  wanted: () => boolean,
): Promise<void> {
  for await (const chunk of Buffer.isBuffer(source) ? [source] : source) {
    if (!wanted()) return;
    await wire.send(chunk);
  }
}

function* slices(bytes: Buffer): Generator<Buffer[]> {
  for (let start = 0; start < bytes.length; start += LARGEST_FRAME)
    yield [bytes.subarray(start, start + LARGEST_FRAME)];
}

async function* batches(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer[]> {
  const iterator = source[Symbol.asyncIterator]();
  let parts: Buffer[] = [];
  let size = 0;
  let sent = 0;
  const flush = (): Buffer[] => {
    const batch = parts;
    [parts, sent, size] = [[], sent + size, 0];
    return batch;
  };
  try {
    for (;;) {
      const coming = iterator.next();
      if (size > 0 && !(await within(LINGER_MS, coming))) yield flush();
      const { done, value } = await coming;
      if (done) break;
      parts.push(value);
      size += value.length;
      if (size >= Math.min(LARGEST_FRAME, Math.max(FIRST_FRAME, sent / 8))) yield flush();
    }
    if (size > 0) yield flush();
  } finally {
    await iterator.return?.();
  }
}
