import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { BundleFile } from '../../runtime/bundle/contents.ts';
import { openPayload } from '../../runtime/bundle/payload.ts';
import { UsageError } from '../../values/errors.ts';
import type { Opened } from '../format.ts';
import { sealLines } from './seal.ts';

/** The title of an executable's last section. */
export const NODE_LICENCE = 'licence of Node';

export const openBundle = async (file: string): Promise<Opened> => openBundleBytes(readFileSync(file), { file });

export function openBundleBytes(bytes: Buffer, { file, payloadRange }: Omit<BundleFile, 'section'>): Opened {
  const damage = damageIn(bytes);
  const between = (start: string, end: string): Buffer => {
    const from = bytes.indexOf(start);
    const to = from < 0 ? -1 : bytes.indexOf(end, from + start.length);
    if (to < 0) throw new UsageError(`${file} cannot be read as a bundle: ${damage ?? 'a part of it is missing'}`);
    return bytes.subarray(from + start.length, to);
  };
  const section = (title: string): Buffer => between(`\n//= ${title}\n`, '\n//= ');
  const textOf = (title: string): string => `${section(title)}`.replace(/^\/\/\|/gm, '');
  const manifest = JSON.parse(textOf('manifest'));
  return {
    manifest,
    moduleText: `const program${between('\n\nconst program', '\n\n')}\n`,
    payload: () =>
      openPayload(manifest, {
        file,
        payloadRange,
        section: (title) => Buffer.concat([Buffer.from('\n'), section(title)]),
      }),
    nodeLicence: payloadRange && bytes.includes(`\n//= ${NODE_LICENCE}\n`) ? textOf(NODE_LICENCE) : undefined,
    damage,
  };
}

function damageIn(bytes: Buffer): string | undefined {
  const start = bytes.indexOf('\n', bytes.indexOf('\n') + 1) + 1;
  const [seal, body] = [bytes.toString('latin1', 0, start), bytes.subarray(start)];
  if (seal === sealLines(body.length, createHash('sha256').update(body).digest('hex'))) return undefined;
  if (seal.includes('\r\n')) return 'its line ends have been converted to CRLF';
  const isShort = start === 0 || body.length < Number(/(\d+) bytes/.exec(seal)?.[1]);
  return isShort ? 'it is shorter than when it was built' : 'it has been changed since it was built';
}
