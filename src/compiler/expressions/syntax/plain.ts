import { BUILTIN_NAMES } from '../../../program/expression.ts';
import type { Expr, ExprNode, Span } from '../../../program/index.ts';
import { NAMESPACES } from '../language/vocabulary.ts';

export type Locate = (offset: number, length: number) => Span;

const WORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', null],
]);

const HEAD = /^(?:scc\.)?[a-z_]\w*/i;
const LINK = /(\?)?\.([a-z_]\w*)|\[(0|[1-9]\d*|"[^"\\\n]*"|'[^'\\\n]*')\]/giy;

/** A name, a path or a plain literal: most expressions, and none of them is worth loading TypeScript for. */
export function parsePlain(source: string, locate: Locate): Expr | undefined {
  const text = source.trim();
  const start = source.indexOf(text);
  const literal = plainLiteral(text);
  if (literal) return { ...literal, at: locate(start, text.length) };
  const head = HEAD.exec(text)?.[0] ?? '';
  const root = plainRoot(head);
  if (!root) return undefined;
  let expr: Expr = { ...root, at: locate(start, head.length) };
  let length = head.length;
  let optional = false;
  for (const [link, question, name, index = ''] of text.slice(length).matchAll(LINK)) {
    length += link.length;
    optional ||= question !== undefined;
    const at = name
      ? locate(start + length - name.length, name.length)
      : locate(start + length - index.length - 1, index.length);
    const key: Expr = { ...(plainLiteral(index) ?? { kind: 'literal', value: name ?? '' }), at };
    expr = { kind: 'member', object: expr, key, ...(optional && { optional }), at: locate(start, length) };
  }
  return length === text.length ? expr : undefined;
}

function plainRoot(head: string): ExprNode | undefined {
  if (head.startsWith('scc.')) return builtinNamed(head.slice(4));
  return head === '' || WORDS.has(head) || NAMESPACES.has(head) ? undefined : { kind: 'variable', name: head };
}

export function builtinNamed(word: string): ExprNode | undefined {
  const name = BUILTIN_NAMES.find((known) => known === word);
  return name && { kind: 'builtin', name };
}

export function plainLiteral(text: string): ExprNode | undefined {
  const word = WORDS.get(text);
  if (word !== undefined) return { kind: 'literal', value: word };
  if (/^("[^"\\\n]*"|'[^'\\\n]*')$/.test(text)) return { kind: 'literal', value: text.slice(1, -1) };
  const value = Number(text);
  if (!/^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) || !Number.isFinite(value)) return undefined;
  return { kind: 'literal', value, ...(`${value}` !== text && { spelling: text }) };
}
