import { createHash } from 'node:crypto';
import { fstatSync, openSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { look } from '../../files/look.ts';
import type { Payload, PayloadEntry, RangeReader } from '../../files/payload.ts';
import { readRange } from '../../files/read-range.ts';
import { RunError, UsageError } from '../../values/errors.ts';
import { type BundleFile, type Contents, PAYLOAD_HEADING, payloadFileOf } from './contents.ts';

/** A whole number of base64 groups. */
const BASE64_CHUNK = 3 * 64 * 1024;
const LINE_START = '\n//|'.length;

export const openPayload = (contents: Contents, bundle: BundleFile): Promise<Payload> =>
  contents.payloadFile || bundle.payloadRange ? openPayloadFile(contents, bundle) : inlinePayload(contents, bundle);

const plainFiles = (files: PayloadEntry[]): PayloadEntry[] => files.filter(({ type }) => type === 'file');

/** Where each file starts, when they follow one another and each takes this much room. */
function startsOf(files: PayloadEntry[], lengthOf = (size: number): number => size): Map<PayloadEntry, number> {
  const starts = new Map<PayloadEntry, number>();
  let end = 0;
  for (const file of plainFiles(files)) {
    starts.set(file, end);
    end += lengthOf(file.size);
  }
  return starts;
}

/** The files of a bundle that stores their bytes one after another, compressed or not. */
async function joinedFiles(
  { files, compression }: Contents,
  stored: RangeReader,
): Promise<(entry: PayloadEntry) => Iterable<Buffer>> {
  const read = compression ? (await import('./blocks.ts')).decompressing(stored, compression) : stored;
  const starts = startsOf(files);
  return (entry) => read(starts.get(entry) ?? 0, entry.size);
}

/** A line of base64 for each file, or one line for all if they are compressed. The bundle's own hash covers them. */
async function inlinePayload(contents: Contents, { section }: BundleFile): Promise<Payload> {
  const lines = section('files');
  const lineStarts = startsOf(contents.files, (size) => LINE_START + Math.ceil(size / 3) * 4);
  const bytesOf = contents.compression
    ? await joinedFiles(contents, base64Reader(lines))
    : (entry: PayloadEntry) => base64Reader(lines.subarray(lineStarts.get(entry)))(0, entry.size);
  return {
    entries: contents.files,
    async *read(entry) {
      yield* bytesOf(entry);
    },
  };
}

/** Reads what the first of these lines encodes. */
const base64Reader = (lines: Buffer): RangeReader =>
  function* (start, size) {
    for (let at = start, end = start + size; at < end; at += BASE64_CHUNK) {
      const stop = Math.min(end, at + BASE64_CHUNK);
      const text = lines.toString('latin1', LINE_START + Math.floor(at / 3) * 4, LINE_START + Math.ceil(stop / 3) * 4);
      yield Buffer.from(text, 'base64').subarray(at % 3, (at % 3) + stop - at);
    }
  };

/** Checks every file first. The payload stays open, so what is read later is what was checked. */
async function openPayloadFile(contents: Contents, { file: bundle, payloadRange }: BundleFile): Promise<Payload> {
  const { name, files, compression } = contents;
  const [path, file] = findPayloadFile(
    payloadRange ? [bundle] : [payloadFileOf(bundle), join(dirname(bundle), `${name}.payload`)],
  );
  const original = payloadRange ? 'the bundle' : 'the payload file that was built with this bundle';
  const refuse = (problem: string): UsageError =>
    new UsageError(`${path} ${problem}`, `copy ${original} again, in binary mode`);
  const checked = fstatSync(file);
  const { start, size } = payloadRange ?? { start: 0, size: checked.size };
  const lengths = compression?.blocks ?? plainFiles(files).map((entry) => entry.size);
  const expected = lengths.reduce((sum, length) => sum + length, PAYLOAD_HEADING.length);
  if (size !== expected) throw refuse(`has ${size} bytes, and this bundle's payload has ${expected}`);
  const [heading] = readRange(file, start, PAYLOAD_HEADING.length, path);
  if (heading?.toString() !== PAYLOAD_HEADING) throw refuse('is not a payload file');
  const bytesOf = await joinedFiles(contents, (from, length) =>
    readRange(file, start + PAYLOAD_HEADING.length + from, length, path),
  );
  const wrong = plainFiles(files).find((entry) => digestOf(bytesOf(entry)) !== entry.sha256);
  if (wrong) throw refuse(`does not hold the ${wrong.path} that this bundle was built with`);
  return {
    entries: files,
    async *read(entry) {
      for (const chunk of bytesOf(entry)) {
        if (fstatSync(file).mtimeMs !== checked.mtimeMs) throw refuse('has been changed since it was checked');
        yield chunk;
      }
    },
  };
}

/** Gives nothing for a file that cannot be read to its end. */
function digestOf(chunks: Iterable<Buffer>): string | undefined {
  const hash = createHash('sha256');
  try {
    for (const chunk of chunks) hash.update(chunk);
  } catch (error) {
    if (error instanceof RunError) return undefined;
    throw error;
  }
  return hash.digest('hex');
}

function findPayloadFile(paths: string[]): [string, number] {
  for (const path of paths) {
    const file = look(path, () => openSync(path, 'r'));
    if (file !== undefined) return [path, file];
  }
  throw new UsageError(`cannot find ${paths[0]}, which holds this bundle's files`, 'put it beside the bundle');
}
