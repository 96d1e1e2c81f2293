import parse from '@iarna/toml/parse-string.js';
import stringify from '@iarna/toml/stringify.js';
import { fail, isMissing, type Subject } from './faults.ts';
import { toJson } from './json.ts';
import { fromBigInt, isNumeric } from './numbers.ts';
import { equal } from './operators.ts';
import { spelled } from './spelling.ts';
import { isTable, type Table, type Value } from './value.ts';

// @iarna/toml changes some values on the way: it cuts whole numbers to 64 bits, reads 1.0 as 1, moves times to UTC,
// and writes 8080 as 8_080. So those values cross it as marked strings, in both directions.

const TOKEN = new RegExp(
  [
    /"""(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}/,
    /"(?!"")(?:\\.|[^"\\\n])*"|'(?!'{2})[^'\n]*'/,
    /["']/,
    /#[^\n]*|[=,[\]{}\n]/,
    // What is written bare. A date and its time may have a space between them.
    /\d{4}-\d\d-\d\d \d[\w:.+-]*|[\w:.+-]+/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gs',
);

/** Goes before every key, or the library would follow `constructor.prototype.x` into JavaScript's own objects. */
const KEY_PREFIX = '_';

/** One TOML document as plain data. Numbers keep their digits, and dates and times are text, as written. */
export function parseToml(source: string, what: Subject = 'the text'): Table {
  // A capture has lost its last line feed, and so may end in the carriage return before it.
  const text = source.replace(/^\uFEFF/, '').replace(/\r(\n|$)/g, '\n');
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length;
  const refuse = (offset: number, reason: string): never =>
    fail(what, `is not TOML at line ${lineAt(offset)}: ${reason}`);
  if (text.includes('\0')) refuse(text.indexOf('\0'), 'it has a NUL character, as UTF-16 does; convert it to UTF-8');
  if (text.includes('\r')) refuse(text.indexOf('\r'), 'it has a lone carriage return');
  for (const { 0: token, index } of text.matchAll(TOKEN))
    if (token === '"' || token === "'") refuse(index, 'a quote is never closed');
  const parsed = (toml: string, offset = 0): Table => {
    try {
      return parse(toml);
    } catch (error) {
      const { message, line = 0 } = error as Error & { line?: number };
      // The rest of the message quotes a piece of the text, which may be a piece of a secret.
      fail(what, `is not TOML at line ${lineAt(offset) + line}: ${message.replace(/(?: "\d+"|:| at row).*/s, '')}`);
    }
  };
  const mark = `#${Math.random()}#`;
  const unmarked = (value: Value): Value => {
    if (typeof value !== 'string' || !value.startsWith(mark)) return value;
    const [, offset = '', written = ''] = value.slice(1).split('#');
    parsed(`value = ${written}\n`, Number(offset));
    return (
      bareValue(written) ?? fail(what, `has ${written} at line ${lineAt(Number(offset))}, which is not a usable number`)
    );
  };
  return mapLeaves(withoutKeyPrefixes(parsed(withMarks(text, mark))), unmarked) as Table;
}

/** Gives each key its prefix, and makes each number, date and boolean a string of the mark, its offset and itself. */
function withMarks(text: string, mark: string): string {
  const openBrackets: string[] = [];
  let isValue = false;
  return text.replace(TOKEN, (token: string, offset: number) => {
    if (/^["']/.test(token)) return isValue ? token : token[0] + KEY_PREFIX + token.slice(1);
    if (/^[\w:.+-]/.test(token))
      return isValue ? ` "${mark}${offset}#${token}"` : token.replace(/[^.]+/g, `${KEY_PREFIX}$&`);
    if (isValue && (token === '[' || token === '{')) openBrackets.push(token);
    if (token === ']' || token === '}') openBrackets.pop();
    if (token === '=') isValue = true;
    else if (!token.startsWith('#')) isValue = openBrackets.at(-1) === '[';
    return token;
  });
}

function withoutKeyPrefixes(value: Value): Value {
  if (Array.isArray(value)) return value.map(withoutKeyPrefixes);
  if (!isTable(value)) return value;
  const entries = Object.entries(value).map(([key, item]) => [key.slice(KEY_PREFIX.length), withoutKeyPrefixes(item)]);
  return Object.fromEntries(entries);
}

/** Undefined for `inf`, `nan` and a number too large to hold. */
function bareValue(written: string): Value {
  if (written === 'true' || written === 'false') return written === 'true';
  if (/^(\d{4}-|\d\d:)/.test(written)) return written;
  const digits = written.replace(/^\+|_/g, '');
  if (!Number.isFinite(Number(digits))) return undefined;
  return /^(-?\d+|0[xob].*)$/.test(digits) ? fromBigInt(BigInt(digits)) : spelled(digits);
}

/** Ends with a newline, unless the table is empty. */
export function toToml(table: Table, what: Subject): string {
  const json = toJson(table);
  let mark = '#';
  while (json.includes(mark)) mark += '#';
  const spellings: string[] = [];
  const marked = mapLeaves(table, (value, path) => {
    if (isMissing(value))
      fail(
        what,
        `has no value at ${path.join('.')}, and TOML has no way to write that`,
        'give it a fallback with `??`',
      );
    // The library escapes only the first control character of a text.
    const isFragile = isNumeric(value) || (typeof value === 'string' && /[^\P{Cc}\n]/u.test(value));
    return isFragile ? `${mark}${spellings.push(toJson(value).replaceAll('\x7f', '\\u007f')) - 1}` : value;
  });
  try {
    const text = stringify(marked).replace(new RegExp(`"${mark}(\\d+)"`, 'g'), (_, index) => `${spellings[index]}`);
    if (equal(parseToml(text), table)) return text;
  } catch {
    // Reported below, like text that reads back as other data.
  }
  const help = 'a list that starts with a table must hold only tables; otherwise look for an unusual key';
  return fail(what, 'cannot be written as TOML without changing it', help);
}

function mapLeaves(value: Value, change: (leaf: Value, path: string[]) => Value, path: string[] = []): Value {
  if (Array.isArray(value)) return value.map((item, index) => mapLeaves(item, change, [...path, `${index}`]));
  if (!isTable(value)) return change(value, path);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapLeaves(item, change, [...path, key])]));
}
