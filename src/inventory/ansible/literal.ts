import { exactNumber, makeList, makeScalar, makeTable, setField } from '../../files/documents/build.ts';
import { DOCUMENT_LIMITS } from '../../files/documents/limits.ts';
import type { Node } from '../../files/documents/node.ts';
import type { Span } from '../../program/index.ts';

const TOKEN = /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|#.*|[\w.+-]+|\S/g;
const CONSTANTS = new Map([
  ['True', true],
  ['False', false],
  ['None', null],
]);
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };

/** A value of an INI inventory: a Python literal if it is one, and otherwise text. */
export function iniValue(text: string, span: Span): Node {
  // Ansible leaves these as text, but every filter that it offers takes them for booleans.
  if (text === 'true' || text === 'false') return makeScalar(text === 'true', span);
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith('#')).reverse();
  const node = literal(tokens, span, 0);
  return node && tokens.length === 0 ? node : makeScalar(text, span);
}

/** `tokens` is a stack, with the next one last. */
function literal(tokens: string[], span: Span, depth: number): Node | undefined {
  const token = tokens.pop();
  if (token === undefined || depth > DOCUMENT_LIMITS.nesting) return undefined;
  if (token === '[' || token === '{') return collection(tokens, token === '[' ? ']' : '}', span, depth + 1);
  if (/^(["']).*\1$/.test(token)) {
    const text = token.slice(1, -1).replace(/\\([ntr\\"'])/g, (_, escaped: string) => ESCAPES[escaped] ?? escaped);
    return makeScalar(text, span);
  }
  const value = CONSTANTS.has(token) ? CONSTANTS.get(token) : exactNumber(token);
  return value === undefined ? undefined : makeScalar(value, span, token);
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
