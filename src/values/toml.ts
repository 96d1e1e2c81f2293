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

/** Strings and comments, marks, and what is written bare. A date and its time may have a space between them. */
const TOKEN =
  /"""(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|#[^\n]*|[=,[\]{}\n]|\d{4}-\d\d-\d\d \d[\w:.+-]*|[\w:.+-]+/gs;

/** One TOML document as plain data. Numbers keep their digits, and dates and times are text, as written. */
export function parseToml(source: string, what: Subject = 'the text'): Table {
  const text = source.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
  checkSyntax(text, what);
  const mark = `#${Math.random()}#`;
  const bareValues: Value[] = [];
  const marked = replaceBareValues(text, (written, offset) => {
    const value =
      bareValue(written) ??
      fail(what, `has ${written} at line ${text.slice(0, offset).split('\n').length}, which is not a usable number`);
    return `"${mark}${bareValues.push(value) - 1}"`;
  });
  const unmarked = (value: Value): Value =>
    typeof value === 'string' && value.startsWith(mark) ? bareValues[Number(value.slice(mark.length))] : value;
  return mapLeaves(parse(marked), unmarked) as Table;
}

function checkSyntax(text: string, what: Subject): void {
  try {
    parse(text);
  } catch (error) {
    const { message, line } = error as Error & { line?: number };
    // The rest of the message quotes a piece of the text, which may be a piece of a secret.
    const reason = message.replace(/(?: "\d+"|:| at row).*/s, '');
    fail(what, `is not TOML${line === undefined ? '' : ` at line ${line + 1}`}: ${reason}`);
  }
}

/** Changes each number, date and boolean in valid TOML, but no key that looks like one. */
function replaceBareValues(text: string, change: (written: string, offset: number) => string): string {
  const openBrackets: string[] = [];
  let isValue = false;
  return text.replace(TOKEN, (token: string, offset: number) => {
    if (isValue && /^[\w+-]/.test(token)) return change(token, offset);
    if (isValue && (token === '[' || token === '{')) openBrackets.push(token);
    if (token === ']' || token === '}') openBrackets.pop();
    if (token === '=') isValue = true;
    else if (/^[,[\]{}\n]/.test(token)) isValue = openBrackets.at(-1) === '[';
    return token;
  });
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
