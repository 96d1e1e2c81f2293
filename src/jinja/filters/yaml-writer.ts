// YAML laid out as Ansible lays it out, so that a file does not change when its host moves from one tool to the other.
// The `yaml` package indents lists and folds lines in other ways, and would add a third to the size of a bundle.
import { sortedBy } from '../values/compare.ts';
import { repr } from '../values/print.ts';
import { Dict, type DictEntry, type JinjaValue, misfit, numberIn } from '../values/value.ts';

export interface YamlStyle {
  indent: number;
  width: number;
  sortsKeys: boolean;
  /** Which lists and dicts are written in brackets: `leaves` are those that hold only plain values. */
  brackets: 'all' | 'leaves' | 'none';
}

/** Text that YAML 1.1 would read as a boolean, a null, a number, a date or a merge key. */
const OTHER_TYPES = [
  /^(yes|Yes|YES|no|No|NO|true|True|TRUE|false|False|FALSE|on|On|ON|off|Off|OFF|~|null|Null|NULL|<<|=|)$/,
  /^[-+]?(0b[01_]+|0[0-7_]*|[1-9][\d_]*(:[0-5]?\d)*|0x[\da-fA-F_]+)$/,
  /^([-+]?\d[\d_]*(:[0-5]?\d)*\.[\d_]*|\.\d[\d_]*)([eE][-+]\d+)?$|^[-+]?\.(inf|Inf|INF)$|^\.(nan|NaN|NAN)$/,
  /^\d{4}-\d\d-\d\d$|^\d{4}-\d\d?-\d\d?([Tt]|[ \t]+)\d\d?:\d\d:\d\d/,
];
const NEEDS_QUOTES = /^(---|\.\.\.|[ #,[\]{}&*!|>'"%@`]|[-?:]( |$))|:( |$)| #| $|\n/;
const NEEDS_QUOTES_IN_BRACKETS = /[,?[\]{}:]/;
const NEEDS_ESCAPES = /[^\n -~\u00a0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]| \n|\n /;

const isCollection = (value: JinjaValue): value is JinjaValue[] | Dict => Array.isArray(value) || value instanceof Dict;

function scalarText(value: JinjaValue, isInBrackets: boolean): string {
  if (value === null || typeof value === 'boolean') return `${value}`;
  if (typeof value !== 'string') return repr(numberIn(value) ?? misfit(value, 'data')).replace(/^(-?\d+)e/, '$1.0e');
  if (NEEDS_ESCAPES.test(value)) return JSON.stringify(value);
  const isPlain =
    !NEEDS_QUOTES.test(value) &&
    !(isInBrackets && NEEDS_QUOTES_IN_BRACKETS.test(value)) &&
    !OTHER_TYPES.some((shape) => shape.test(value));
  return isPlain ? value : `'${value.replaceAll("'", "''")}'`;
}

export function writeYaml(value: JinjaValue, style: YamlStyle): string {
  const writer = new YamlWriter(style);
  writer.node(value, -style.indent, 'top');
  return `${writer.text}\n`;
}

class YamlWriter {
  text = '';
  #column = 0;

  constructor(private readonly style: YamlStyle) {}

  /** `outer` is the margin of the list or dict that holds the value. */
  node(value: JinjaValue, outer: number, place: 'top' | 'item' | 'field'): void {
    const margin = outer + this.style.indent;
    if (!isCollection(value) || this.#isBracketed(value)) {
      if (place !== 'top') this.#write(' ');
      this.#inline(value, margin || this.style.indent, false);
    } else if (value instanceof Dict)
      this.#block(this.#entriesOf(value), margin, place, (entry) => this.#field(entry, margin));
    else {
      // A dict's list is not indented.
      const dashes = place === 'field' ? outer : margin;
      this.#block(value, dashes, place, (item) => {
        this.#write('-');
        this.node(item, dashes, 'item');
      });
    }
  }

  #block<Part>(parts: Part[], margin: number, place: string, write: (part: Part) => void): void {
    for (const [at, part] of parts.entries()) {
      if (at > 0 || place === 'field') this.#write('\n');
      this.#write(' '.repeat(margin - this.#column));
      write(part);
    }
  }

  #field([key, value]: DictEntry, margin: number): void {
    this.#write(`${keyText(key, false)}:`);
    this.node(value, margin, 'field');
  }

  #inline(value: JinjaValue, margin: number, isInBrackets: boolean): void {
    if (isCollection(value)) this.#bracketed(value, margin);
    else this.#scalar(scalarText(value, isInBrackets), margin);
  }

  #bracketed(value: JinjaValue[] | Dict, margin: number): void {
    const parts = value instanceof Dict ? this.#entriesOf(value) : value.map((item) => [undefined, item] as const);
    this.#write(value instanceof Dict ? '{' : '[');
    for (const [at, [key, item]] of parts.entries()) {
      if (at > 0) this.#write(',');
      if (!this.#fold(margin) && at > 0) this.#write(' ');
      if (key !== undefined) this.#write(`${keyText(key, true)}: `);
      this.#inline(item, margin + this.style.indent, true);
    }
    this.#write(value instanceof Dict ? '}' : ']');
  }

  /** A long line is folded at a single space. Since YAML reads a line break as that space, a real one is doubled. */
  #scalar(text: string, margin: number): void {
    const pieces = text.startsWith('"') ? [text] : text.split(/(\n+|(?<=[^ ])(?<!^') (?=[^ ])(?!'$))/);
    for (const piece of pieces) {
      if (piece.startsWith('\n')) this.#write(`\n${piece}${' '.repeat(margin)}`);
      else if (piece !== ' ' || !this.#fold(margin)) this.#write(piece);
    }
  }

  #fold(margin: number): boolean {
    const isFull = this.#column > this.style.width;
    if (isFull) this.#write(`\n${' '.repeat(margin)}`);
    return isFull;
  }

  #isBracketed(value: JinjaValue[] | Dict): boolean {
    const parts = value instanceof Dict ? value.entries().flat() : value;
    const { brackets } = this.style;
    return parts.length === 0 || brackets === 'all' || (brackets === 'leaves' && !parts.some(isCollection));
  }

  #entriesOf(dict: Dict): DictEntry[] {
    const canBeSorted = new Set(dict.keys().map((key) => typeof key === 'string')).size === 1;
    return this.style.sortsKeys && canBeSorted ? sortedBy(dict.entries(), ([key]) => key) : dict.entries();
  }

  #write(text: string): void {
    const lastBreak = text.lastIndexOf('\n');
    this.#column = lastBreak < 0 ? this.#column + text.length : text.length - lastBreak - 1;
    this.text += text;
  }
}

/** A key must stay on one line. */
const keyText = (key: JinjaValue, isInBrackets: boolean): string =>
  typeof key === 'string' && key.includes('\n') ? JSON.stringify(key) : scalarText(key, isInBrackets);
