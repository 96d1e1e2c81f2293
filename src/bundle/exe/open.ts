import { createReadStream, statSync } from 'node:fs';
import { allBytes, sha256 } from '../../files/content.ts';
import { UsageError } from '../../values/errors.ts';
import type { Opened } from '../format.ts';
import { openBundleBytes } from '../node/open.ts';
import { lastLine, readLastLine } from './seal.ts';

const LONGEST_LAST_LINE = 200;

export async function openExecutable(file: string): Promise<Opened> {
  const { size } = statSync(file);
  const range = (start: number, end: number): AsyncIterable<Buffer> => createReadStream(file, { start, end: end - 1 });
  const seal = readLastLine((await allBytes(range(Math.max(0, size - LONGEST_LAST_LINE), size))).toString('latin1'));
  if (!seal)
    throw new UsageError(
      `${file} is not a bundle, or its end has been cut off or changed`,
      'give a file that `scc build` wrote, and check it against its .sha256 file',
    );
  const start = seal.node + seal.bundle;
  const payloadRange = { start, size: size - start - lastLine(seal).length };
  const opened = openBundleBytes(await allBytes(range(seal.node, start)), { file, payloadRange });
  const hasStrayBytes = opened.manifest.files.length === 0 && payloadRange.size !== 0;
  const isWhole = !hasStrayBytes && (await sha256(range(0, start))) === seal.sha256;
  return {
    ...opened,
    damage: isWhole ? opened.damage : 'it has been changed since it was built',
    node: () => range(0, seal.node),
  };
}
