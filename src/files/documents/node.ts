import type { Expr, Span } from '../../program/index.ts';

/** A document with source positions, whatever format it was written in. */
export type Node = ScalarNode | ListNode | TableNode;

export interface ScalarNode {
  kind: 'scalar';
  /** Dates, numbers with a leading zero and integers too large to be exact are strings. */
  value: string | number | boolean | null;
  /** A string's own text; for anything else, its spelling. */
  text: string;
  span: Span;
  /** Text that is no template, such as a value from an Ansible inventory. */
  verbatim?: boolean;
  /** A template that a dialect has built. Its `text` is then only for people to read, and is never parsed. */
  parts?: TemplatePart[];
  /** A YAML tag that the caller of the reader allowed, such as `!vault`. */
  tag?: string;
  /** It was encrypted, or is made from what was, so it is a secret whatever its name. */
  isFromVault?: true;
  /** Where a stretch of `text` stands in the file, through quotes, escapes, indentation and folding. */
  locate?(offset: number, length: number): Span;
}

/** `{name}`, `{words:name}` or `{env:NAME}`. */
export interface Placeholder {
  is: 'hole';
  /** Outermost first. */
  modifiers: string[];
  subject: string;
  /** The name after `env:`, or a date format. */
  argument?: string;
}

/** A stretch of a template, by offsets into its text. An expression without a `value` is still to be parsed. */
export type TemplatePart = { start: number; end: number } & (
  | { is: 'text' }
  | { is: 'expression'; value?: Expr }
  | Placeholder
);

export interface ListNode<Item = Node> {
  kind: 'list';
  items: Item[];
  span: Span;
  /** In YAML, it is written as `[a, b]`. */
  isInBrackets?: true;
  damaged?: boolean;
}

export interface TableNode<Fields = { [key: string]: Node | undefined }> {
  kind: 'table';
  /** Has no prototype. */
  fields: Fields;
  /** Each key's place, in file order. A key whose value was refused is here but not in `fields`. */
  keys: Map<string, Span>;
  span: Span;
  /** In YAML, it is written as `{ a: b }`. */
  isInBrackets?: true;
  /** Something in it was reported and removed, so that what now seems missing is no new error. */
  damaged?: boolean;
}

/** The nodes of a document that has passed the shape check for `T`. */
export type NodeOf<T> = unknown extends T
  ? Node
  : T extends string | number | boolean | null
    ? ScalarNode
    : T extends readonly (infer Item)[]
      ? ListNode<NodeOf<Item>>
      : TableNode<{ [Key in keyof T]: NodeOf<Exclude<T[Key], undefined>> }>;

export interface TableEntry<Value> {
  key: string;
  keySpan: Span;
  node: Value;
}

export function entriesOf<Value>(
  table: TableNode<{ [key: string]: Value | undefined }> | undefined,
): TableEntry<Value>[] {
  if (!table) return [];
  return [...table.keys].flatMap(([key, keySpan]) => {
    const node = table.fields[key];
    return node === undefined ? [] : [{ key, keySpan, node }];
  });
}

/** A field that takes one thing or a list of them. */
export const itemsOf = <Item extends { kind: 'scalar' | 'table' }>(node: Item | ListNode<Item> | undefined): Item[] =>
  node === undefined ? [] : node.kind === 'list' ? node.items : [node];

export const spanWithin = (scalar: ScalarNode, offset: number, length: number): Span =>
  scalar.locate?.(offset, length) ?? scalar.span;

/** The scalars of a field that takes one or a list. */
export const scalarsIn = (node: Node | undefined): ScalarNode[] =>
  (node?.kind === 'list' ? node.items : node ? [node] : []).filter((item) => item.kind === 'scalar');

/** At any depth. */
export function scalarsWithin(node: Node | undefined): ScalarNode[] {
  if (node?.kind === 'table') return entriesOf(node).flatMap((entry) => scalarsWithin(entry.node));
  return node?.kind === 'list' ? node.items.flatMap(scalarsWithin) : node ? [node] : [];
}
