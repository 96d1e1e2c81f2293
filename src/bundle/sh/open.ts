import { createHash } from 'node:crypto';
import { closeSync, createReadStream, openSync, statSync } from 'node:fs';
import type { Payload, RangeReader } from '../../files/payload.ts';
import { readRange } from '../../files/read-range.ts';
import { decompressing } from '../../runtime/bundle/blocks.ts';
import { UsageError } from '../../values/errors.ts';
import type { Opened } from '../format.ts';
import type { Manifest } from '../manifest.ts';
import { ARCHIVE_HEADING, archiveTail, BYTES_A_LINE, LAST_LINE, LINE_LENGTH, layOut, padded } from './archive.ts';
import { sealLines } from './seal.ts';

/** Takes a shell bundle apart. The embedded files are never all in memory. */
export async function openScript(file: string): Promise<Opened> {
  const { text, damage } = await scan(file);
  // A command of the scenario may hold any line, so the last heading is the one.
  const section = (title: string): string => {
    const at = text.lastIndexOf(`\n#= ${title}\n`);
    const end = at < 0 ? -1 : text.indexOf('\n#= ', at + 1);
    if (end < 0) throw new UsageError(`${file} cannot be read as a bundle: ${damage ?? 'a part of it is missing'}`);
    return text.slice(at + title.length + 5, end + 1).replace(/^#\|/gm, '');
  };
  const manifest = JSON.parse(section('manifest')) as Manifest;
  return { manifest, moduleText: section('program'), payload: async () => payloadIn(file, manifest), damage };
}

/** Gives the text ahead of the archive, and what the script's own check would find. */
async function scan(file: string): Promise<{ text: string; damage?: string }> {
  const hash = createHash('sha256');
  const archiveStart = new RegExp(`\n#\\|[^\n]*\n${ARCHIVE_HEADING}#\\|`);
  let [head, seal, length, isWhole] = ['', '', 0, false];
  for await (const chunk of createReadStream(file, { highWaterMark: 1024 * 1024 }) as AsyncIterable<Buffer>) {
    const skip = head === '' ? chunk.indexOf('\n', chunk.indexOf('\n') + 1) + 1 : 0;
    seal ||= chunk.toString('latin1', 0, skip);
    hash.update(chunk.subarray(skip));
    length += chunk.length - skip;
    if (!isWhole) head += chunk.toString('latin1');
    isWhole ||= head.includes('\nexit\n#= manifest\n') && archiveStart.test(head);
  }
  const text = Buffer.from(head, 'latin1').toString();
  if (seal === sealLines(length, hash.digest('hex'))) return { text };
  if (seal.includes('\r\n')) return { text, damage: 'its line ends have been converted to CRLF' };
  const isShort = seal === '' || length < Number(/'(\d+) /.exec(seal)?.[1]);
  return { text, damage: isShort ? 'it is shorter than when it was built' : 'it has been changed since it was built' };
}

function payloadIn(file: string, { files, compression }: Manifest): Payload {
  const placed = layOut({ entries: files, async *read() {} });
  const ends = new Map(placed.map(({ entry, end }) => [entry, end]));
  const stored = linesReader(file, archiveTail(placed, compression));
  const read = compression ? decompressing(stored, compression) : stored;
  return {
    entries: files,
    async *read(entry) {
      yield* read((ends.get(entry) ?? 0) - padded(entry.size), entry.size);
    },
  };
}

/** Reads what is encoded in the lines that start this far from the script's end. */
function linesReader(file: string, tail: number): RangeReader {
  const { size } = statSync(file);
  const firstLine = Math.max(0, size - tail);
  return function* (offset, length) {
    let [skip, left, rest] = [offset % BYTES_A_LINE, length, ''];
    const start = firstLine + Math.floor(offset / BYTES_A_LINE) * LINE_LENGTH;
    const end = Math.min(size - LAST_LINE.length, start + Math.ceil((skip + left) / BYTES_A_LINE) * LINE_LENGTH);
    const handle = openSync(file, 'r');
    try {
      for (const chunk of readRange(handle, start, end - start, file)) {
        const text = rest + chunk.toString('latin1');
        rest = text.slice(text.lastIndexOf('\n') + 1);
        const lines = text.slice(0, text.length - rest.length).replace(/#\||\n/g, '');
        const bytes = Buffer.from(lines, 'base64').subarray(skip, skip + left);
        [skip, left] = [0, left - bytes.length];
        yield bytes;
      }
    } finally {
      closeSync(handle);
    }
  };
}
