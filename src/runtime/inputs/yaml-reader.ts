import { isTable, type Table, type Value } from '../../values/value.ts';
import type { Scanner } from '../env/scanner.ts';
import { readBlockScalar, readPlain, readPlainLine, readQuoted } from './yaml-scalars.ts';

const GAP = /(?:[ \t\n]+|(?<![^ \t\n])#[^\n]*)*/y;
const DASH = /-(?=[ \t\n]|$)/y;
const VAULT_TAG = /!vault(?=\s)/y;
const MARKER = /(?<![^\n])(?:---|\.\.\.)(?=\s|$)/y;
/** How many characters the aliases of a file may stand for in all. */
const LARGEST_EXPANSION = 16 * 2 ** 20;

/** Gives the text of the `!vault` value at that position. */
export type VaultOpener = (encrypted: string, position: number) => string;

/**
 * YAML for variable files, since the yaml package would add 100 kB to every bundle. It refuses what it does not know:
 * tags other than `!vault`, keys that are not text, and further documents.
 */
export function readYaml(scanner: Scanner, openValue: VaultOpener): Value {
  scanner.take(GAP);
  scanner.take(/(?:%YAML[^\n]*\n)?---(?=\s|$)/y);
  const value = new YamlReader(scanner, openValue).block(-1, false);
  scanner.take(GAP);
  const marker = scanner.take(MARKER);
  if (marker) scanner.take(GAP);
  if (!scanner.done)
    scanner.fail(marker ? 'a variable file holds one document' : 'this line is not indented like those above');
  return value;
}

class YamlReader {
  private readonly anchors = new Map<string, { value: Value; size: number }>();
  private expansion = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly openValue: VaultOpener,
  ) {}

  /** The value after a `key:` or `-` that stands at the column `parent`. */
  block(parent: number, afterKey: boolean): Value {
    const { scanner } = this;
    const { column, startsLine } = this.next();
    const isOwnList = afterKey && column === parent && scanner.peek(DASH);
    if (column < 0 || (startsLine && column <= parent && !isOwnList)) return null;
    if (scanner.peek(/&/y)) return this.anchored(() => this.block(parent, afterKey));
    if (scanner.peek(VAULT_TAG)) return this.decrypted(() => this.block(parent, true));
    if (startsLine || !afterKey) {
      if (scanner.peek(DASH)) return this.list(column);
      if (this.atKey()) return this.mapping(column);
    }
    if (scanner.peek(/[|>]/y)) return readBlockScalar(scanner, parent);
    const value = this.inline(parent, false);
    if (scanner.take(/(?:[ \t]+(?:#[^\n]*)?)?(?:\n|$)/y) !== undefined) return value;
    return scanner.fail('there is more text after the value', 'check the indentation, or put the value in quotes');
  }

  /** Moves to the next thing written. Its column is -1 at the end of the document. */
  private next(): { column: number; startsLine: boolean } {
    const { scanner } = this;
    scanner.take(GAP);
    const before = scanner.text.slice(0, scanner.position);
    const margin = before.slice(before.lastIndexOf('\n') + 1);
    if (scanner.done || scanner.peek(MARKER)) return { column: -1, startsLine: true };
    if (/^ *\t\s*$/.test(margin)) scanner.fail('this line is indented with a tab', 'YAML is indented with spaces');
    return { column: margin.length, startsLine: !margin.trim() };
  }

  private list(column: number): Value[] {
    const items: Value[] = [];
    while (this.next().column === column && this.scanner.take(DASH)) items.push(this.block(column, false));
    return items;
  }

  private mapping(column: number): Table {
    const fields = new Map<string, Value>();
    while (this.next().column === column) {
      if (!this.atKey()) this.scanner.fail('expected name: value');
      const key = this.key(fields, false);
      this.scanner.take(/[ \t]*:/y);
      fields.set(key, this.block(column, true));
    }
    return this.merged(fields);
  }

  private atKey(): boolean {
    const { scanner } = this;
    const start = scanner.position;
    const key = readQuoted(scanner) ?? readPlainLine(scanner, false);
    const isKey = key !== undefined && scanner.peek(/[ \t]*:(?=[ \t\n]|$)/y) !== undefined;
    scanner.position = start;
    return isKey;
  }

  private key(fields: Map<string, Value>, inFlow: boolean): string {
    const key = readQuoted(this.scanner) ?? readPlainLine(this.scanner, inFlow) ?? this.scanner.fail('expected a name');
    return fields.has(key) ? this.scanner.fail(`${key} is given twice`) : key;
  }

  private merged(fields: Map<string, Value>): Table {
    const sources = fields.has('<<') ? [fields.get('<<')].flat() : [];
    fields.delete('<<');
    for (const source of sources) {
      if (!isTable(source)) return this.scanner.fail('<< merges only tables');
      for (const [key, value] of Object.entries(source)) if (!fields.has(key)) fields.set(key, value);
    }
    return Object.fromEntries(fields);
  }

  private inline(parent: number, inFlow: boolean): Value {
    const { scanner } = this;
    scanner.take(GAP);
    if (scanner.peek(VAULT_TAG)) return this.decrypted(() => this.inline(parent, inFlow));
    if (scanner.peek(/!/y)) scanner.fail('a variable file cannot hold YAML tags', 'if this is text, put it in quotes');
    if (scanner.peek(/&/y)) return this.anchored(() => this.inline(parent, inFlow));
    if (scanner.take(/\*/y)) return this.alias();
    const bracket = scanner.take(/[[{]/y);
    if (bracket) return this.collection(bracket);
    return readQuoted(scanner) ?? readPlain(scanner, parent, inFlow);
  }

  private collection(bracket: string): Value {
    const { scanner } = this;
    const close = bracket === '[' ? /\]/y : /\}/y;
    const items: Value[] = [];
    const fields = new Map<string, Value>();
    const start = scanner.position;
    for (scanner.take(GAP); !scanner.take(close); scanner.take(GAP)) {
      if (scanner.done) scanner.fail(`this ${bracket} is never closed`, undefined, start);
      if (bracket === '[') items.push(this.inline(-1, true));
      else {
        const key = this.key(fields, true);
        if (!scanner.take(/\s*:\s*/y)) scanner.fail('expected name: value', 'if this is text, put it in quotes');
        fields.set(key, scanner.peek(/[,}]/y) ? null : this.inline(-1, true));
      }
      scanner.take(GAP);
      if (!scanner.take(/,/y) && !scanner.done && !scanner.peek(close)) {
        scanner.fail(`expected a comma or the end of the ${bracket}`);
      }
    }
    return bracket === '[' ? items : this.merged(fields);
  }

  private decrypted(read: () => Value): string {
    const { position } = this.scanner;
    this.scanner.take(VAULT_TAG);
    return this.openValue(String(read()), position);
  }

  private anchored(read: () => Value): Value {
    const { scanner } = this;
    const name = scanner.take(/&[^\s,[\]{}]*[ \t]*/y) ?? '';
    if (this.atKey()) scanner.fail('a name cannot have an anchor', 'start the table on the next line');
    const before = scanner.position + this.expansion;
    const value = read();
    // A password that starts with & would otherwise vanish without a word.
    if (value === null)
      scanner.fail('an anchor (&) has no value', 'if this is text, put it in quotes', before - this.expansion);
    this.anchors.set(name.slice(1).trim(), { value, size: scanner.position + this.expansion - before });
    return value;
  }

  private alias(): Value {
    const { scanner } = this;
    const anchor = this.anchors.get(scanner.take(/[^\s,[\]{}]*/y) ?? '');
    if (!anchor) return scanner.fail('no anchor above has this name', 'if this is text, put it in quotes');
    this.expansion += anchor.size;
    if (this.expansion > LARGEST_EXPANSION) scanner.fail('the aliases expand to more than 16 MiB');
    return anchor.value;
  }
}
