import { createHash } from 'node:crypto';
import type { StoredPayload } from '../../files/payload.ts';
import type { BundleFormat, Chunks } from '../format.ts';
import { format as nodeFormat, payloadFileBytes } from '../node/format.ts';
import { openExecutable } from './open.ts';
import { lastLine } from './seal.ts';

/** It emits a Node bundle, around which `executableOf` puts the rest. */
export const format: BundleFormat = { ...nodeFormat, inlineLimit: Number.POSITIVE_INFINITY, open: openExecutable };

/**
 * Node with the launcher in it, the Node bundle, what would be its payload file, and a line that tells them apart.
 * The system loads only the first, so the payload takes no memory.
 */
export async function* executableOf(node: Chunks, bundle: Chunks, payload: StoredPayload): Chunks {
  const hash = createHash('sha256');
  const lengths = { node: 0, bundle: 0 };
  for (const [part, chunks] of [['node', node] as const, ['bundle', bundle] as const]) {
    for await (const chunk of chunks) {
      hash.update(chunk);
      lengths[part] += Buffer.byteLength(chunk);
      yield chunk;
    }
  }
  if (payload.entries.length > 0) yield* payloadFileBytes(payload);
  yield lastLine({ ...lengths, sha256: hash.digest('hex') });
}
