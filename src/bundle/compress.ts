// The compressor is a library in JavaScript, since what Node's zlib writes differs between versions and processors.
import { appendFileSync, createReadStream } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Payload, StoredPayload } from '../files/payload.ts';
import { BLOCK_SIZE } from '../runtime/bundle/blocks.ts';
import { UsageError } from '../values/errors.ts';
import { systemReason } from '../values/system-reason.ts';
import type { PayloadBytes } from './format.ts';

/** A smaller saving is not worth the time, nor a shell bundle's need of gzip. */
const LEAST_SAVING = { bytes: 16 * 1024, share: 0.02 };
const SAMPLE = { slices: 4, length: 2048 };
const MOST_SAMPLED_BLOCKS = 512;
/** Level 6 takes half as long again, and makes a program 1% smaller. */
const LEVEL = 3;

type Compressor = typeof import('fflate');

/** Compresses the files if that pays. What comes of it waits in the folder that `scratch` gives. */
export async function store(payload: Payload, content: PayloadBytes, scratch: () => string): Promise<StoredPayload> {
  const asItIs = { ...payload, stored: content.read };
  if (content.length <= LEAST_SAVING.bytes) return asItIs;
  const compressor = await import('fflate');
  if (!(await isWorthCompressing(content, compressor))) return asItIs;
  const spool = join(scratch(), 'compressed');
  const blocks: number[] = [];
  for await (const block of blocksOf(content)) {
    const level = expectedSaving(block, compressor) > block.length * LEAST_SAVING.share ? LEVEL : 0;
    const member = compressor.gzipSync(block, { level, mtime: 0 });
    blocks.push(member.length);
    append(spool, member);
  }
  return { ...payload, compression: { version: 1, blocks }, stored: () => createReadStream(spool) };
}

async function isWorthCompressing(content: PayloadBytes, compressor: Compressor): Promise<boolean> {
  const enough = Math.max(LEAST_SAVING.bytes, content.length * LEAST_SAVING.share);
  const stride = Math.ceil(content.length / BLOCK_SIZE / MOST_SAMPLED_BLOCKS);
  let [saving, index] = [0, 0];
  for await (const block of blocksOf(content)) {
    if (index++ % stride === 0) saving += expectedSaving(block, compressor) * stride;
    if (saving >= enough) return true;
  }
  return false;
}

/** Judges by slices from all over the block, so that what is compressed already costs little time. */
function expectedSaving(block: Buffer, { deflateSync }: Compressor): number {
  const step = Math.max(SAMPLE.length, Math.ceil(block.length / SAMPLE.slices));
  const sample = Buffer.concat(
    Array.from({ length: SAMPLE.slices }, (_, index) => block.subarray(index * step, index * step + SAMPLE.length)),
  );
  return block.length * Math.max(0, 1 - deflateSync(sample, { level: 1 }).length / sample.length);
}

/** Each block is good only until the next is asked for. */
async function* blocksOf({ read }: PayloadBytes): AsyncIterable<Buffer> {
  const block = Buffer.alloc(BLOCK_SIZE);
  let filled = 0;
  for await (const chunk of read()) {
    for (let taken = 0; taken < chunk.length; ) {
      const count = chunk.copy(block, filled, taken);
      [filled, taken] = [(filled + count) % BLOCK_SIZE, taken + count];
      if (filled > 0) continue;
      yield block;
      // Nothing else here waits, so Ctrl-C would not be heard.
      await setImmediate();
    }
  }
  if (filled > 0) yield block.subarray(0, filled);
}

function append(file: string, bytes: Uint8Array): void {
  try {
    appendFileSync(file, bytes);
  } catch (error) {
    throw new UsageError(`cannot write ${file}: ${systemReason(error)}`);
  }
}
