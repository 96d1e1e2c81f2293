import { entriesOf, type Node, type ScalarNode, type TableNode } from '../../files/documents/node.ts';
import { isShort } from './layout.ts';

const NUMBER = /^([+-]?(0|[1-9](_?\d)*)(\.\d(_?\d)*)?([eE][+-]?\d+)?|0x[\dA-Fa-f]+|0o[0-7]+|0b[01]+)$/;
/** Their tables get headings however short they are, as the manual writes them. */
const NAMED_SECTIONS = /^(variables|tasks(,\w+)?|sequences|environments)$/;
const NEEDS_ESCAPE = /[^\t\n\x20-\x7e\x80-\u{10ffff}]/u;

// Written here, since @iarna/toml would respell numbers such as 1.10 and escape every script onto one line.
export const toTomlFile = (root: TableNode): string => `${section(root, []).join('\n').trimStart()}\n`;

function section(table: TableNode, path: string[], isItem = false): string[] {
  const entries = entriesOf(table);
  const isOwnSection = (node: Node): boolean =>
    node.kind === 'table'
      ? node.keys.size > 0 && (path.length === 0 || !isShort(node) || NAMED_SECTIONS.test(path.join()))
      : node.kind === 'list' &&
        node.items.length > 0 &&
        node.items.every(({ kind }) => kind === 'table') &&
        (path.length === 0 || !isShort(node));
  const own = entries
    .filter(({ node }) => !isOwnSection(node))
    .map(({ key, node }) => `${keyOf(key)} = ${inline(node)}`);
  const name = path.map(keyOf).join('.');
  const heading = isItem ? ['', `[[${name}]]`] : path.length > 0 && own.length > 0 ? ['', `[${name}]`] : [];
  const inner = entries.flatMap(({ key, node }) => {
    if (node.kind === 'scalar' || !isOwnSection(node)) return [];
    return node.kind === 'table'
      ? section(node, [...path, key])
      : node.items.flatMap((item) => section(item as TableNode, [...path, key], true));
  });
  return [...heading, ...own, ...inner];
}

const keyOf = (key: string): string => (/^[\w-]+$/.test(key) ? key : basicString(key));

function inline(node: Node): string {
  if (node.kind === 'scalar') return scalar(node);
  if (node.kind === 'list') {
    const items = node.items.map(inline);
    return isShort(node) ? `[${items.join(', ')}]` : `[\n${items.map((item) => `  ${item},\n`).join('')}]`;
  }
  const fields = entriesOf(node).map(({ key, node }) => `${keyOf(key)} = ${inline(node)}`);
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
}

function scalar({ value, text }: ScalarNode): string {
  // TOML has no null.
  if (value === null) return '"${{ null }}"';
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'number') return NUMBER.test(text) ? text : String(value);
  if (NEEDS_ESCAPE.test(text) || !/["\\\n]/.test(text)) return basicString(text);
  if (!/['\n]/.test(text)) return `'${text}'`;
  return /'''|'$/.test(text) ? basicString(text) : `'''${text.includes('\n') ? '\n' : ''}${text}'''`;
}

const basicString = (text: string): string => JSON.stringify(text).replaceAll('\x7f', '\\u007f');
