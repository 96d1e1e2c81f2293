import { posix } from 'node:path';
import { quote } from '../../compiler/emit/sh/words.ts';
import type { Compression, Payload, PayloadEntry, StoredPayload } from '../../files/payload.ts';
import { headers, type Member, tarOf } from '../../files/tar.ts';
import { BLOCK_SIZE, blockStarts } from '../../runtime/bundle/blocks.ts';
import { inside } from '../../runtime/bundle/extract.ts';
import type { PayloadBytes } from '../format.ts';

/** An embedded file's place in the archive that ends the script. */
interface ArchivedEntry {
  entry: PayloadEntry;
  /** How many embedded links its path passes through. Each count has a folder, so a link never clashes with its target. */
  layer: number;
  member: Member;
  start: number;
  end: number;
}

export const BYTES_A_LINE = 57;
export const LINE_LENGTH = 79;
export const ARCHIVE_HEADING = '#= files\n';
export const LAST_LINE = '#= end\n';
const END_BLOCKS = 1024;

export const padded = (size: number): number => Math.ceil(size / 512) * 512;

export function layOut(payload: Payload): ArchivedEntry[] {
  const links = new Set(payload.entries.filter(({ type }) => type === 'link').map(({ path }) => path));
  const layerOf = ({ path, type }: PayloadEntry): number => {
    const names = path.split('/');
    return names.filter((_, at) => links.has(names.slice(0, at + 1).join('/'))).length - Number(type === 'link');
  };
  // All that a folder holds must follow it directly.
  const order = ({ path }: PayloadEntry): string => (path === '.' ? '' : inside(path).replaceAll('/', '\0'));
  const layered = payload.entries.map((entry) => ({ entry, layer: layerOf(entry), key: order(entry) }));
  layered.sort((a, b) => a.layer - b.layer || (a.key < b.key ? -1 : 1));
  let end = 0;
  return layered.map(({ entry, layer }) => {
    const member = { ...entry, path: posix.join(`${layer}`, inside(entry.path)), read: () => payload.read(entry) };
    const start = end;
    end += Buffer.concat(headers(member, 0)).length + (entry.type === 'file' ? padded(entry.size) : 0);
    return { entry, layer, member, start, end };
  });
}

const archiveLength = (placed: ArchivedEntry[]): number => (placed.at(-1)?.end ?? 0) + END_BLOCKS;

export function archiveOf(payload: Payload): PayloadBytes {
  const placed = layOut(payload);
  const members = placed.map(({ member }) => member);
  return { length: archiveLength(placed), read: () => tarOf(members, 0) };
}

/** How far from the script's end the archive's first line starts. */
export function archiveTail(placed: ArchivedEntry[], compression?: Compression): number {
  const length = compression?.blocks.reduce((sum, block) => sum + block, 0) ?? archiveLength(placed);
  return Math.ceil(length / 3) * 4 + Math.ceil(length / BYTES_A_LINE) * '#|\n'.length + LAST_LINE.length;
}

export function archiveTable(placed: ArchivedEntry[], compression?: Compression): string {
  const rows = placed.map(({ entry: { type, mode, size, sha256 = '-', path }, layer, start, end }) => {
    return `  "$1" ${type} ${mode.toString(8)} ${size} ${sha256} ${start} ${end} ${layer} ${quote(inside(path))}\n`;
  });
  const blocks = compression ? `_block_size=${BLOCK_SIZE} _block_starts='${blockStarts(compression).join(' ')}'\n` : '';
  return `# shellcheck disable=SC2317\nembedded_files() {\n${rows.join('')}}\n_archive_length=${placed.at(-1)?.end} _archive_tail=${archiveTail(placed, compression)}\n${blocks}`;
}

export async function* archiveLines(payload: StoredPayload): AsyncIterable<string> {
  const encode = (bytes: Buffer): string => bytes.toString('base64').replace(/.{1,76}/g, '#|$&\n');
  yield ARCHIVE_HEADING;
  let rest = Buffer.of();
  for await (const chunk of payload.stored()) {
    const bytes = Buffer.concat([rest, chunk]);
    for (let at = 0, whole = bytes.length - (bytes.length % BYTES_A_LINE); at < whole; at += 1024 * BYTES_A_LINE)
      yield encode(bytes.subarray(at, Math.min(whole, at + 1024 * BYTES_A_LINE)));
    rest = bytes.subarray(bytes.length - (bytes.length % BYTES_A_LINE));
  }
  yield encode(rest);
}
