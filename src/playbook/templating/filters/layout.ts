// Filters that lay text out in lines.
import { unescape as unescapeQuery } from 'node:querystring';
import { mistake } from '../../../jinja/errors.ts';
import type { JinjaSignatures } from '../../../jinja/library/signatures.ts';
import { sortedBy } from '../../../jinja/values/compare.ts';
import { repr } from '../../../jinja/values/print.ts';
import { asInteger, asText, isTrue } from '../../../jinja/values/take.ts';
import { Dict, type JinjaValue, Tuple, tuple } from '../../../jinja/values/value.ts';
import { splitLines } from '../../../values/python/text.ts';

/** A word may be broken after a hyphen that has two letters on either side. */
const AFTER_HYPHEN = /(?<=\p{L}-?\p{L}-)(?=\p{L}-?\p{L})/u;

function wrapLine(line: string, width: number, breaksWords: boolean, breaksAtHyphens: boolean): string[] {
  const pieces = (line.match(/\s+|\S+/g) ?? []).flatMap((piece) =>
    breaksAtHyphens ? piece.split(AFTER_HYPHEN) : piece,
  );
  const lines: string[] = [];
  while (pieces.length > 0) {
    if (lines.length > 0 && !pieces[0]?.trim()) pieces.shift();
    let text = '';
    while (pieces[0] !== undefined && text.length + pieces[0].length <= width) text += pieces.shift();
    const next = pieces[0] ?? '';
    if (next.length > width && breaksWords) {
      pieces[0] = next.slice(width - text.length);
      text += next.slice(0, width - text.length);
    } else if (text === '') text = pieces.shift() ?? '';
    if (text.trim()) lines.push(text.trimEnd());
  }
  return lines;
}

function wordWrap(
  text: JinjaValue,
  width: JinjaValue = 79n,
  breaksWords: JinjaValue = true,
  separator: JinjaValue = null,
  breaksAtHyphens: JinjaValue = true,
): string {
  if (asInteger(width) < 1) mistake('`width` must be above 0');
  const joint = asText(separator ?? '\n');
  const wrap = (line: string): string[] =>
    wrapLine(line, asInteger(width), isTrue(breaksWords), isTrue(breaksAtHyphens));
  return splitLines(asText(text))
    .map((line) => wrap(line).join(joint))
    .join(joint);
}

const PAGE_WIDTH = 80;

function withSortedKeys(value: JinjaValue): JinjaValue {
  if (Array.isArray(value))
    return value instanceof Tuple ? tuple(value.map(withSortedKeys)) : value.map(withSortedKeys);
  if (!(value instanceof Dict)) return value;
  return new Dict(sortedBy(value.entries(), ([key]) => key).map(([key, item]) => [key, withSortedKeys(item)]));
}

/** A long text becomes several that follow each other, cut after its lines and between its words. */
function prettyText(text: string, indent: number, after: number): string {
  const pieces: string[] = [];
  const words = text.match(/\S+[^\S\n]*\n?|[^\S\n]+\n?|\n/g) ?? [];
  for (const [at, word] of words.entries()) {
    const last = pieces.at(-1) ?? '\n';
    const room = PAGE_WIDTH - indent - (at === words.length - 1 ? after : 0);
    if (last.endsWith('\n') || repr(last + word).length > room) pieces.push(word);
    else pieces[pieces.length - 1] = last + word;
  }
  return pieces.map(repr).join(`\n${' '.repeat(indent)}`);
}

/** Python's `pprint`. `after` counts the brackets and the comma that will follow on the last line. */
function pretty(value: JinjaValue, indent = 0, after = 0): string {
  const flat = repr(value);
  if (flat.length <= PAGE_WIDTH - indent - after) return flat;
  if (typeof value === 'string') {
    const pieces = prettyText(value, indent || 1, after || 1);
    return indent === 0 && pieces.includes('\n') ? `(${pieces})` : pieces;
  }
  if (!Array.isArray(value) && !(value instanceof Dict)) return flat;
  const labelled: [string, JinjaValue][] = Array.isArray(value)
    ? value.map((item) => ['', item])
    : value.entries().map(([key, item]) => [`${repr(key)}: `, item]);
  const lines = labelled.map(
    ([label, item], at) => label + pretty(item, indent + 1 + label.length, at === labelled.length - 1 ? after + 1 : 1),
  );
  return flat.charAt(0) + lines.join(`,\n${' '.repeat(indent + 1)}`) + flat.slice(-1);
}

export const LAYOUT_FILTERS: JinjaSignatures<JinjaValue> = {
  'wordwrap width? break_long_words? wrapstring? break_on_hyphens?': wordWrap,
  pprint: (value: JinjaValue) => pretty(withSortedKeys(value)),
  urldecode: (text: JinjaValue) => unescapeQuery(asText(text).replaceAll('+', ' ')),
};
