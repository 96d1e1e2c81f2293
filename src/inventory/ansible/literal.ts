import { makeList, makeScalar, makeTable, setField } from '../../files/documents/build.ts';
import { DOCUMENT_LIMITS } from '../../files/documents/limits.ts';
import type { Node } from '../../files/documents/node.ts';
import type { Span } from '../../program/index.ts';
import { numberNode } from './yaml-values.ts';

/** A quote that is never closed takes the rest, so that no text is searched twice. */
const TOKEN = /[ru]?(?:"""[^"]*"""|'{3}[^']*'{3}|"(?:[^"\\]|\\.?)*"?|'(?:[^'\\]|\\.?)*'?)|#.*|[\w.+-]+|\S/gi;
const STRING = /^([ru]?)("""|'{3}|"|')((?:[^\\]|\\.)*)\2$/i;
const DIGITS = String.raw`\d(?:_?\d)*`;
const NUMBER = new RegExp(
  `^[-+]?(?:0(?:_?0)*|[1-9](?:_?\\d)*|0[xob](?:_?[\\da-f])+|(?=.*[.e])(?:${DIGITS}(?:\\.(?:${DIGITS})?)?|\\.${DIGITS})(?:e[-+]?${DIGITS})?)$`,
  'i',
);
const END = '';
const CONSTANTS = new Map([
  ['True', true],
  ['False', false],
  ['None', null],
]);
const ESCAPE = /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|(.))/g;
const ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
  '"': '"',
  "'": "'",
};

/** A value of an INI inventory: a Python literal if it is one, and otherwise text. */
export function iniValue(text: string, span: Span): Node {
  // Ansible leaves these as text, but every filter that it offers takes them for booleans.
  if (text === 'true' || text === 'false') return makeScalar(text === 'true', span);
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith('#'));
  // `1,2` is a tuple without its brackets, which the end of the text closes.
  const node = tokens.length > 0 && tuple([END, ...tokens.reverse()], END, span, 0);
  return node || makeScalar(text, span);
}

/** `tokens` is a stack, with the next one last. */
function literal(tokens: string[], span: Span, depth: number): Node | undefined {
  if (depth > DOCUMENT_LIMITS.nesting) return undefined;
  if (STRING.test(tokens.at(-1) ?? '')) return adjacentStrings(tokens, span);
  const token = tokens.pop() ?? '';
  if (token === '(') return tuple(tokens, ')', span, depth + 1);
  if (token === '[' || token === '{') return collection(tokens, token === '[' ? ']' : '}', span, depth + 1);
  const constant = CONSTANTS.get(token);
  if (constant !== undefined) return makeScalar(constant, span, token);
  return NUMBER.test(token) ? numberNode(token, span) : undefined;
}

/** One value in brackets is that value, unless a comma follows it. */
function tuple(tokens: string[], close: string, span: Span, depth: number): Node | undefined {
  const items: Node[] = [];
  let hasComma = false;
  while (tokens.at(-1) !== close) {
    const item = literal(tokens, span, depth);
    if (!item) return undefined;
    items.push(item);
    if (tokens.at(-1) === close) break;
    hasComma = tokens.pop() === ',';
    if (!hasComma) return undefined;
  }
  tokens.pop();
  return items.length === 1 && !hasComma ? items[0] : makeList(items, span);
}

function collection(tokens: string[], close: string, span: Span, depth: number): Node | undefined {
  const [list, table] = [makeList([], span), makeTable(span)];
  while (tokens.at(-1) !== close) {
    const first = literal(tokens, span, depth);
    if (!first) return undefined;
    if (close === ']') list.items.push(first);
    else {
      const value = tokens.pop() === ':' && literal(tokens, span, depth);
      if (first.kind !== 'scalar' || !value) return undefined;
      setField(table, first.text, value);
    }
    if (tokens.at(-1) !== close && tokens.pop() !== ',') return undefined;
  }
  tokens.pop();
  return close === ']' ? list : table;
}

function adjacentStrings(tokens: string[], span: Span): Node | undefined {
  let text = '';
  for (let match = STRING.exec(tokens.at(-1) ?? ''); match; match = STRING.exec(tokens.at(-1) ?? '')) {
    tokens.pop();
    const [, prefix = '', , body = ''] = match;
    const piece = prefix.toLowerCase() === 'r' ? body : unescaped(body);
    if (piece === undefined) return undefined;
    text += piece;
  }
  return makeScalar(text, span);
}

/** Undefined where Python refuses an escape, as in `C:\Users`. One that it does not know stays as it is. */
function unescaped(body: string): string | undefined {
  let isValid = true;
  const text = body.replace(ESCAPE, (written, octal?: string, hex?: string, letter = '') => {
    if (octal) return String.fromCodePoint(Number.parseInt(octal, 8));
    if (hex) return String.fromCodePoint(Number.parseInt(hex.slice(1), 16));
    if ('xuUN'.includes(letter)) isValid = false;
    return ESCAPES[letter] ?? written;
  });
  return isValid ? text : undefined;
}
