import type { Scanner } from '../env/scanner.ts';

const NAMED: Record<string, string> = {
  ...{ 0: '\0', a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r', e: '\x1b' },
  ...{ N: '\x85', _: '\xa0', L: '\u2028', P: '\u2029', ' ': ' ', '\t': '\t', '"': '"', '/': '/', '\\': '\\' },
};

/** Matches one backslash escape of a double-quoted string. */
export const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[\s\S])/;

/** What the escape stands for. `letters` are those that the format allows after a backslash. */
export function unescaped(sequence: string, scanner: Scanner, letters = /./): string {
  const code = sequence.length > 2 ? Number.parseInt(sequence.slice(2), 16) : Number.NaN;
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : NAMED[sequence.slice(1)];
  if (character !== undefined && letters.test(sequence.charAt(1))) return character;
  return scanner.fail('a backslash starts an unknown escape', "write \\\\, or put the text in 'single quotes'");
}
