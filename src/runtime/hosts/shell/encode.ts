import { bytesOf } from '../../../values/bytes.ts';
import { RunError } from '../../../values/errors.ts';

export const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

export const quoteAll = (words: string[]): string => words.map(quote).join(' ');

/** Shell code that sets these variables. */
export const assignments = (values: Record<string, string> = {}): string =>
  Object.entries(values)
    .map(([name, value]) => `${name}=${quote(value)}; `)
    .join('');

/** The line that has a starting shell run one of the one-line scripts in templates/host/session. */
export function call(script: string, ...words: string[]): string {
  if (words.some((word) => word.includes('\n'))) throw new RunError("a user's name cannot have several lines");
  return `set -- ${quoteAll(words)}; ${script}\n`;
}

/** Any bytes, NUL too, as a format for `printf`. */
export function printfFormat(bytes: Buffer): string {
  const octal = (byte: string): string => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return bytes.toString('latin1').replace(/^-|[^ -~]|[%\\]/g, octal);
}

const BLOCK = 65536;

/** Announces this many bytes to the session, as a block size and a count: whole blocks, and then the rest. */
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

/** A shell reads lines a byte at a time, so past this length starting `dd` is quicker. */
const LONGEST_TEXT = 2048;

/** One of a job's fields. */
export function field(name: string, text: string): Buffer[] {
  if (text.length > LONGEST_TEXT) {
    return [Buffer.from('frames\n'), ...frames([bytesOf(text)]), Buffer.from(`${LAST_FRAME}${name} \n`)];
  }
  const lines = text.split('\n');
  return [bytesOf(lines.map((line, index) => fieldLine(index < lines.length - 1 ? '+' : name, line)).join(''))];
}

const fieldLine = (name: string, line: string): string =>
  /[^\t -~]/.test(line) ? `raw \n${line}\n${name} \n` : `${name} ${line}\n`;
