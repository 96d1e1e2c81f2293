import { bytesOf } from '../values/bytes.ts';
import type { SourceEntry } from './source.ts';

const BLOCK = 512;
const NAME_LENGTH = 100;
const BATCH = 256 * 1024;
const ZEROS = Buffer.alloc(BLOCK);
const TYPES = { file: '0', link: '2', folder: '5' };

export type Member = Pick<SourceEntry, 'path' | 'type' | 'mode' | 'size' | 'target' | 'read'>;

/** An archive in GNU's format, which GNU tar, BusyBox and bsdtar all read, in chunks large enough to send cheaply. */
export async function* tarOf(
  members: Member[],
  seconds: number,
  count?: (bytes: number) => void,
): AsyncIterable<Buffer> {
  let batch: Buffer[] = [];
  let length = 0;
  const add = (...chunks: Buffer[]): boolean => {
    batch.push(...chunks);
    for (const chunk of chunks) length += chunk.length;
    return length >= BATCH;
  };
  const flush = (): Buffer => {
    const chunk = Buffer.concat(batch);
    [batch, length] = [[], 0];
    return chunk;
  };
  for (const member of members) {
    if (add(...headers(member, seconds))) yield flush();
    if (member.type !== 'file') continue;
    for await (const chunk of member.read()) {
      if (add(chunk)) yield flush();
      count?.(chunk.length);
    }
    add(padding(member.size));
  }
  add(Buffer.alloc(2 * BLOCK));
  yield flush();
}

const padding = (size: number): Buffer => ZEROS.subarray(0, (BLOCK - (size % BLOCK)) % BLOCK);

export function headers({ path, type, mode, size, target = '' }: Member, seconds: number): Buffer[] {
  const [name, link] = [bytesOf(path), bytesOf(target)];
  const long = (flag: string, text: Buffer): Buffer[] => {
    if (text.length < NAME_LENGTH) return [];
    const length = text.length + 1;
    return [header(Buffer.from('././@LongLink'), flag, 0, length, seconds), text, Buffer.alloc(1), padding(length)];
  };
  return [
    ...long('K', link),
    ...long('L', name),
    header(name, TYPES[type], mode, type === 'file' ? size : 0, seconds, link),
  ];
}

function header(name: Buffer, flag: string, mode: number, size: number, seconds: number, link?: Buffer): Buffer {
  const block = Buffer.from(ZEROS);
  const number = (value: number, at: number, digits: number): number =>
    block.write(value.toString(8).padStart(digits, '0'), at, 'latin1');
  name.copy(block, 0, 0, NAME_LENGTH - 1);
  number(mode, 100, 7);
  number(0, 108, 7);
  number(0, 116, 7);
  if (size < 8 ** 11) number(size, 124, 11);
  else {
    block[124] = 0x80;
    block.writeBigUInt64BE(BigInt(size), 128);
  }
  number(seconds, 136, 11);
  block.write(`        ${flag}`, 148, 'latin1');
  link?.copy(block, 157, 0, NAME_LENGTH - 1);
  block.write('ustar  ', 257, 'latin1');
  let sum = 0;
  for (let at = 0; at < BLOCK; at++) sum += block[at] as number;
  number(sum, 148, 6);
  block[154] = 0;
  return block;
}
