import { bytesOf } from '../../../values/bytes.ts';

/** Any bytes, NUL too, as a quoted format for `printf`. */
export function printfFormat(bytes: Buffer): string {
  const octal = (byte: string): string => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `'${bytes.toString('latin1').replace(/^-|[^ -~]|['%\\]/g, octal)}'`;
}

const BLOCK = 65536;

/** Announces this many bytes to `_scc_take`, as a block size and a count: whole blocks, and then the rest. */
export function frames(parts: Buffer[]): Buffer[] {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  const rest = size % BLOCK;
  const [blocks, others]: [Buffer[], Buffer[]] = [[], []];
  let wanted = size - rest;
  for (const part of parts) {
    if (wanted > 0) blocks.push(part.subarray(0, wanted));
    if (wanted < part.length) others.push(part.subarray(wanted));
    wanted = Math.max(0, wanted - part.length);
  }
  return [
    ...(size > rest ? [Buffer.from(`${BLOCK} ${(size - rest) / BLOCK}\n`), ...blocks] : []),
    ...(rest > 0 ? [Buffer.from(`${rest} 1\n`), ...others] : []),
  ];
}

export const LAST_FRAME = '0 0\n';

/** A shell reads a line a byte at a time, so past this length starting `dd` is quicker. */
const LONGEST_LINE = 8192;

/** One line of code as it is sent. The far side runs it only once all of it has arrived. */
export function request(line: string): Buffer {
  // bash's `read` loses a control character that follows a byte that is not UTF-8.
  if (line.length <= LONGEST_LINE && !/\p{Cs}/u.test(line)) return Buffer.from(`${line}\n`);
  const fetch = Buffer.from('_scc_probe; _scc=$(_scc_take && echo " #") || exit; eval "$_scc"\n');
  return Buffer.concat([fetch, ...frames([bytesOf(line)]), Buffer.from(LAST_FRAME)]);
}
