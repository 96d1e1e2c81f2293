import { fail, type Subject, sketch } from './faults.ts';
import { isTable, Numeral, type Value } from './value.ts';

/** `JSON.stringify`, except that a number keeps its digits wherever JSON allows them. */
export function toJson(value: Value, indent = 0, margin = '\n'): string {
  if (value instanceof Numeral) {
    const digits = value.spelling.replace(/^\+/, '').replace(/^(-?)0+(?=\d{16})/, '$1');
    return /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(digits) ? digits : JSON.stringify(value.value);
  }
  if (!Array.isArray(value) && !isTable(value)) return JSON.stringify(value ?? null);
  const [inner, outer, gap] = indent > 0 ? [margin + ' '.repeat(indent), margin, ' '] : ['', '', ''];
  const parts = Array.isArray(value)
    ? value.map((item) => toJson(item, indent, inner))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(([key, item]) => `${JSON.stringify(key)}:${gap}${toJson(item, indent, inner)}`);
  const body = parts.length > 0 ? inner + parts.join(`,${inner}`) + outer : '';
  return Array.isArray(value) ? `[${body}]` : `{${body}}`;
}

/** `JSON.parse`, except that `1.10` and a 30-digit id keep their spelling. */
export function parseJson(source: string, what: Subject = 'the text'): Value {
  const text = source.replace(/^\uFEFF/, '');
  let plain: Value;
  try {
    plain = JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes a piece of the text, which may be a piece of a secret.
    const place = /at position \d+/.exec(`${error}`);
    fail(what, `is not JSON${place ? ` ${place}` : ''}: it is ${sketch(text)}`);
  }
  // Node 18 gives a reviver no source text, so such numbers cross the parser as marked strings.
  const mark = `#${Math.random()}#`;
  let inString = false;
  const marked = text.replace(/\\.|"|-?\d[\d.e+-]*/gi, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' || `${Number(token)}` === token ? token : `"${mark}${token}"`;
  });
  if (marked.length === text.length) return plain;
  return JSON.parse(marked, (_, item: Value) => {
    if (typeof item !== 'string' || !item.startsWith(mark)) return item;
    const spelling = item.slice(mark.length);
    return new Numeral(Number(spelling), spelling);
  });
}

/** Undefined for text that is not JSON. */
export function jsonIn(text: string): Value {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}
