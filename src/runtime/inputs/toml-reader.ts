import { spelled } from '../../values/spelling.ts';
import { isTable, type Table, type Value } from '../../values/value.ts';
import type { Scanner } from '../env/scanner.ts';
import { ESCAPE, unescaped } from './escapes.ts';

const GAP = /(?:\s|#[^\n]*)*/y;
const STRING = /"""(?:[^\\]|\\[\s\S])*?"{3,5}|'''[\s\S]*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'/y;
const DATE = /(?:\d{4}-\d\d-\d\d[Tt ])?\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:[Zz]|[+-]\d\d:\d\d)?|\d{4}-\d\d-\d\d/y;
const NUMBER = /0x[\da-fA-F_]+|0o[0-7_]+|0b[01_]+|[+-]?(?:inf|nan|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d[\d_]*)?)/y;
const ESCAPES = new RegExp(`\\\\[ \\t]*\\n\\s*|${ESCAPE.source}`, 'g');
const QUOTE_HELP = 'text needs quotes in TOML: name = "text"';

/** TOML for variable files, small enough for every bundle. Numbers keep their spelling, and dates stay text. */
export function readToml(scanner: Scanner): Table {
  const root: Table = {};
  const opened = new Set<Table>();
  let current = root;
  for (scanner.take(GAP); !scanner.done; scanner.take(GAP)) {
    const brackets = scanner.take(/\[\[?/y);
    if (brackets) {
      current = readHeader(scanner, root, brackets === '[[');
      if (opened.has(current)) scanner.fail('this table is given twice');
      opened.add(current);
    } else readPair(scanner, current);
    if (!scanner.endsLine()) scanner.fail('there is more text after the value', QUOTE_HELP);
  }
  return root;
}

function readHeader(scanner: Scanner, root: Table, isListItem: boolean): Table {
  const keys = readKeys(scanner);
  if (!scanner.take(isListItem ? /\]\]/y : /\]/y)) scanner.fail('expected a ] to close the name of the table');
  if (isListItem) {
    const list = fieldOf(descend(scanner, root, keys.slice(0, -1)), keys.at(-1) ?? '', []);
    if (!Array.isArray(list)) return scanner.fail('this name already has a value');
    list.push({});
  }
  return descend(scanner, root, keys);
}

function readPair(scanner: Scanner, table: Table): void {
  const keys = readKeys(scanner);
  if (!scanner.take(/=[ \t]*/y)) scanner.fail('expected name = value');
  const name = keys.pop() ?? '';
  const owner = descend(scanner, table, keys);
  if (Object.hasOwn(owner, name)) scanner.fail(`${name} is given twice`);
  fieldOf(owner, name, readValue(scanner));
}

function readKeys(scanner: Scanner): string[] {
  const keys: string[] = [];
  do {
    scanner.take(/[ \t]*/y);
    keys.push(scanner.take(/[\w-]+/y) ?? readString(scanner) ?? scanner.fail('expected a name'));
    scanner.take(/[ \t]*/y);
  } while (scanner.take(/\./y));
  return keys;
}

const descend = (scanner: Scanner, from: Table, keys: string[]): Table =>
  keys.reduce((table, key) => {
    const field = fieldOf(table, key, {});
    const next = Array.isArray(field) ? field.at(-1) : field;
    return isTable(next) ? next : scanner.fail(`${key} already has a value`);
  }, from);

/** Defined, not assigned, so that `__proto__` is a name like any other. */
function fieldOf(table: Table, key: string, value: Value): Value {
  const property = { value, enumerable: true, writable: true, configurable: true };
  return (Object.hasOwn(table, key) ? table : Object.defineProperty(table, key, property))[key];
}

function readValue(scanner: Scanner): Value {
  const text = readString(scanner) ?? scanner.take(DATE);
  if (text !== undefined) return text;
  const number = scanner.take(NUMBER);
  if (number) return spelled(number, Number(number.replaceAll('_', '').replace('inf', 'Infinity')));
  const word = scanner.take(/true|false|[[{]/y) ?? scanner.fail('expected a value', QUOTE_HELP);
  if (word === 'true' || word === 'false') return word === 'true';
  const collection: Value[] | Table = word === '[' ? [] : {};
  const close = word === '[' ? /\]/y : /\}/y;
  for (scanner.take(GAP); !scanner.take(close); scanner.take(GAP)) {
    if (Array.isArray(collection)) collection.push(readValue(scanner));
    else readPair(scanner, collection);
    scanner.take(GAP);
    if (!scanner.take(/,/y) && !scanner.peek(close)) scanner.fail(`expected a comma or the end of the ${word}`);
  }
  return collection;
}

function readString(scanner: Scanner): string | undefined {
  const written = scanner.take(STRING);
  if (written === undefined) return undefined;
  const text = /^("""|''')/.test(written) ? written.slice(3, -3).replace(/^\n/, '') : written.slice(1, -1);
  if (written.startsWith("'")) return text;
  return text.replace(ESCAPES, (sequence) =>
    sequence.includes('\n') ? '' : unescaped(sequence, scanner, /[btnfre"\\xuU]/),
  );
}
