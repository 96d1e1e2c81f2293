import { createHash } from 'node:crypto';
import { fstatSync, openSync, readSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { look } from '../../files/look.ts';
import type { Payload, PayloadEntry } from '../../files/payload.ts';
import { readRange } from '../../files/read-range.ts';
import { UsageError } from '../../values/errors.ts';
import { type Contents, PAYLOAD_HEADING, payloadFileOf } from './contents.ts';

/** A whole number of base64 groups. */
const BASE64_CHUNK = 4 * 64 * 1024;

export function openPayload(contents: Contents, bundle: string, section: (title: string) => Buffer): Payload {
  return contents.payloadFile ? openPayloadFile(contents, bundle) : inlinePayload(contents.files, section('files'));
}

function offsets(
  files: PayloadEntry[],
  start: number,
  lengthOf: (size: number) => number,
): [Map<object, number>, number] {
  const starts = new Map<object, number>();
  let end = start;
  for (const file of files.filter(({ type }) => type === 'file')) {
    starts.set(file, end);
    end += lengthOf(file.size);
  }
  return [starts, end];
}

/** A line of base64 for each file. The bundle's own hash covers them. */
function inlinePayload(files: PayloadEntry[], lines: Buffer): Payload {
  const mark = '\n//|'.length;
  const encoded = (size: number): number => Math.ceil(size / 3) * 4;
  const [starts] = offsets(files, mark, (size) => encoded(size) + mark);
  return {
    entries: files,
    async *read(entry) {
      const start = starts.get(entry) ?? 0;
      const end = start + encoded(entry.size);
      for (let at = start; at < end; at += BASE64_CHUNK) {
        yield Buffer.from(lines.toString('latin1', at, Math.min(end, at + BASE64_CHUNK)), 'base64');
      }
    },
  };
}

/** Checks every byte first. The file stays open, so what is read later is what was checked. */
function openPayloadFile({ name, files }: Contents, bundle: string): Payload {
  const [path, file] = findPayloadFile([payloadFileOf(bundle), join(dirname(bundle), `${name}.payload`)]);
  const refuse = (problem: string): UsageError =>
    new UsageError(`${path} ${problem}`, 'copy the payload file that was built with this bundle again, in binary mode');
  const [starts, size] = offsets(files, PAYLOAD_HEADING.length, (length) => length);
  const checked = fstatSync(file);
  if (checked.size !== size) throw refuse(`has ${checked.size} bytes, and this bundle's payload has ${size}`);
  const [heading] = readRange(file, 0, PAYLOAD_HEADING.length, path);
  if (heading?.toString() !== PAYLOAD_HEADING) throw refuse('is not a payload file');
  const buffer = Buffer.allocUnsafe(1024 * 1024);
  for (const entry of files.filter(({ type }) => type === 'file')) {
    const [hash, start] = [createHash('sha256'), starts.get(entry) ?? 0];
    for (let done = 0, length = 1; length > 0 && done < entry.size; done += length) {
      length =
        look(path, () => readSync(file, buffer, 0, Math.min(buffer.length, entry.size - done), start + done)) ?? 0;
      hash.update(buffer.subarray(0, length));
    }
    if (hash.digest('hex') !== entry.sha256)
      throw refuse(`does not hold the ${entry.path} that this bundle was built with`);
  }
  return {
    entries: files,
    async *read(entry) {
      for (const chunk of readRange(file, starts.get(entry) ?? 0, entry.size, path)) {
        if (fstatSync(file).mtimeMs !== checked.mtimeMs) throw refuse('has been changed since it was checked');
        yield chunk;
      }
    },
  };
}

function findPayloadFile(paths: string[]): [string, number] {
  for (const path of paths) {
    const file = look(path, () => openSync(path, 'r'));
    if (file !== undefined) return [path, file];
  }
  throw new UsageError(`cannot find ${paths[0]}, which holds this bundle's files`, 'put it beside the bundle');
}
