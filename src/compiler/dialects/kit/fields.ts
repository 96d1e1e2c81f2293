import { makeTable, withYesOrNo } from '../../../files/documents/build.ts';
import {
  entriesOf,
  type Node,
  type ScalarNode,
  type TableEntry,
  type TableNode,
} from '../../../files/documents/node.ts';
import { nearest } from '../../../values/nearest.ts';
import * as messages from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';

const KINDS = { scalar: 'a single value', list: 'a list', table: 'a table' };

/** Reads one table of another tool's file. A key that is not listed, or a value of the wrong kind, is reported. */
export class Fields<Key extends string> {
  readonly table: TableNode;

  /** `owner` names the table in messages: `a step`. */
  constructor(
    node: Node,
    private readonly owner: string,
    known: readonly Key[],
    private readonly diagnostics: Diagnostics,
  ) {
    const isEmpty = node.kind === 'scalar' && node.value === null;
    if (node.kind !== 'table' && !isEmpty) diagnostics.report(messages.wrongKind(owner, KINDS.table), node.span);
    this.table = node.kind === 'table' ? node : { ...makeTable(node.span), damaged: !isEmpty };
    for (const [key, at] of this.table.keys)
      if (!known.includes(key as Key) && !key.startsWith('x-'))
        diagnostics.report(messages.unknownKey(owner, key, nearest(key, known), known), at);
  }

  /** A key with nothing after it counts as absent. */
  get(key: Key): Node | undefined {
    const node = this.table.fields[key];
    return node?.kind === 'scalar' && node.value === null ? undefined : node;
  }

  scalar(key: Key): ScalarNode | undefined {
    return this.#ofKind(key, 'scalar');
  }

  required(key: Key): ScalarNode | undefined {
    if (!this.get(key) && !this.table.damaged)
      this.diagnostics.report(messages.missingKey(this.owner, key), this.table.span);
    return this.scalar(key);
  }

  flag(key: Key): boolean | undefined {
    const node = this.scalar(key);
    const value = node && withYesOrNo(node).value;
    if (!node || typeof value === 'boolean') return value as boolean | undefined;
    this.diagnostics.report(messages.wrongKind(`\`${key}\``, 'true or false'), node.span);
    return undefined;
  }

  items(key: Key): Node[] {
    return this.#ofKind(key, 'list')?.items ?? [];
  }

  /** A single value, or a list of them. */
  scalars(key: Key): ScalarNode[] {
    const node = this.get(key);
    return (node?.kind === 'list' ? node.items : node ? [node] : []).flatMap((item) => {
      if (item.kind !== 'scalar')
        this.diagnostics.report(messages.wrongKind(`each of \`${key}\``, KINDS.scalar), item.span);
      return item.kind === 'scalar' ? [item] : [];
    });
  }

  entries(key: Key): TableEntry<Node>[] {
    return entriesOf(this.#ofKind(key, 'table'));
  }

  scalarEntries(key: Key): TableEntry<ScalarNode>[] {
    return this.entries(key).flatMap(({ node, ...entry }) => {
      if (node.kind !== 'scalar')
        this.diagnostics.report(messages.wrongKind(`\`${entry.key}\``, KINDS.scalar), node.span);
      return node.kind === 'scalar' ? [{ ...entry, node }] : [];
    });
  }

  #ofKind<Kind extends Node['kind']>(key: Key, kind: Kind): Extract<Node, { kind: Kind }> | undefined {
    const node = this.get(key);
    if (!node || node.kind === kind) return node as Extract<Node, { kind: Kind }> | undefined;
    this.diagnostics.report(messages.wrongKind(`\`${key}\``, KINDS[kind]), node.span);
    return undefined;
  }
}
