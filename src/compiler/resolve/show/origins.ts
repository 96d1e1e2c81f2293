import { entriesOf, type Node, type ScalarNode, type TableNode } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { harmless } from '../../diagnostics/excerpt.ts';
import { secretHider } from './secrets.ts';

/** A span's file as the user knows it. */
type ShowFile = (file: string) => string;

const COMMENT_COLUMN = 48;
const PLAIN = /^(?!(?:true|false|null|yes|no)$)[A-Za-z_/][\w ./@=,+*-]*(?<! )$/i;

const quoted = (text: string): string => (PLAIN.test(text) ? text : JSON.stringify(text));

const childrenOf = (node: Node): [string, Node][] =>
  node.kind === 'table'
    ? entriesOf(node).map((entry) => [entry.key, entry.node])
    : node.kind === 'list'
      ? node.items.map((item, index) => [String(index), item])
      : [];

/** The merged document as YAML, with the place that each value came from in a comment. */
export function renderResolved(document: TableNode, showFile: ShowFile): string {
  const show = secretHider(document);
  const lines: string[] = [];
  const spell = (node: Node): string => {
    if (node.kind !== 'scalar') return node.kind === 'list' ? '[]' : '{}';
    const text = show(node);
    return typeof node.value === 'string' || text !== node.text ? quoted(text) : text || 'null';
  };
  const write = (node: Node, lead: string): void => {
    const children = childrenOf(node);
    if (children.length === 0) {
      lines.push(`${(lead + spell(node)).padEnd(COMMENT_COLUMN - 2)}  # ${showFile(node.span.file)}:${node.span.line}`);
      return;
    }
    const isUnderKey = lead.endsWith(': ');
    if (isUnderKey) lines.push(lead.trimEnd());
    const indent = ' '.repeat(isUnderKey ? lead.search(/[^ -]/) + 2 : lead.length);
    for (const [index, [key, child]] of children.entries()) {
      write(child, (index === 0 && !isUnderKey ? lead : indent) + (node.kind === 'list' ? '- ' : `${quoted(key)}: `));
    }
  };
  write(document, '');
  return `${harmless(lines.join('\n'))}\n`;
}

/** The merged document as JSON, with each value's place under its JSON pointer. */
export function renderResolvedJson(document: TableNode, showFile: ShowFile): string {
  const show = secretHider(document);
  const origins: Record<string, Omit<Span, 'length'>> = {};
  const scalar = (node: ScalarNode): unknown => {
    const text = show(node);
    // `1.10` stays as it was spelled, which JSON can do only in a string.
    return text !== node.text || (typeof node.value === 'number' && String(node.value) !== text) ? text : node.value;
  };
  const convert = (node: Node, pointer: string): unknown => {
    const { file, line, column } = node.span;
    const children = childrenOf(node).map(([key, child]) => [
      key,
      convert(child, `${pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`),
    ]);
    if (children.length === 0) origins[pointer] = { file: showFile(file), line, column };
    if (node.kind === 'scalar') return scalar(node);
    return node.kind === 'list' ? children.map(([, value]) => value) : Object.fromEntries(children);
  };
  return `${JSON.stringify({ version: 1, scenario: convert(document, ''), origins }, null, 2)}\n`;
}
