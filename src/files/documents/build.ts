import type { Span } from '../../program/index.ts';
import { type ListNode, type Node, type ScalarNode, spanWithin, type TableNode } from './node.ts';

export const makeTable = (span: Span): TableNode => ({
  kind: 'table',
  fields: Object.create(null),
  keys: new Map(),
  span,
});

export const makeList = (items: Node[], span: Span): ListNode => ({ kind: 'list', items, span });

export const makeScalar = (value: ScalarNode['value'], span: Span, text = String(value)): ScalarNode => ({
  kind: 'scalar',
  value,
  text,
  span,
});

export function setField(table: TableNode, key: string, node: Node, keySpan: Span = node.span): void {
  table.keys.set(key, keySpan);
  table.fields[key] = node;
}

/** Removes a key, and gives what it held. */
export function takeField(table: TableNode, key: string): Node | undefined {
  const node = table.fields[key];
  table.keys.delete(key);
  delete table.fields[key];
  return node;
}

/** The table that these keys lead to, if there is one. */
export function tableAt(node: Node | undefined, ...keys: string[]): TableNode | undefined {
  const found = keys.reduce((at, key) => (at?.kind === 'table' ? at.fields[key] : undefined), node);
  return found?.kind === 'table' ? found : undefined;
}

/** A node as plain data, whose tables have no prototype. */
export function toPlain(node: Node): unknown {
  if (node.kind === 'scalar') return node.value;
  if (node.kind === 'list') return node.items.map(toPlain);
  const plain: Record<string, unknown> = Object.create(null);
  for (const key of node.keys.keys()) {
    const field = node.fields[key];
    if (field) plain[key] = toPlain(field);
  }
  return plain;
}

const NUMBER = /^[-+]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$|^0x[\da-fA-F]+$|^0o[0-7]+$|^0b[01]+$/;

/** The number that this spells, unless reading it as one would lose something: `0644`, a 30-digit id, `12e345`. */
export function exactNumber(spelling: string): number | undefined {
  if (!NUMBER.test(spelling)) return undefined;
  const value = Number(spelling);
  return Number.isFinite(value) && (Number.isSafeInteger(value) || /^[^x]*[.e]/i.test(spelling)) ? value : undefined;
}

/** A `yes` or `no` without quotes as the boolean that older YAML takes it for. It keeps its spelling. */
export function withYesOrNo(node: ScalarNode): ScalarNode {
  const isBare = node.span.length === node.text.length;
  return isBare && /^(?:yes|no)$/i.test(node.text) ? { ...node, value: /^y/i.test(node.text) } : node;
}

/** Text that is no template. */
export const makeVerbatim = (text: string, span: Span): ScalarNode => ({ ...makeScalar(text, span), verbatim: true });

/** A template without its first characters, which must be plain text. */
export const withoutPrefix = (node: ScalarNode, length: number): ScalarNode => ({
  ...node,
  text: node.text.slice(length),
  parts: node.parts
    ?.filter(({ end }) => end > length)
    .map((part) => ({ ...part, start: Math.max(0, part.start - length), end: part.end - length })),
  locate: (offset, size) => spanWithin(node, length + offset, size),
});
