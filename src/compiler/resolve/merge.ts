import { canonicalName } from '../../program/name.ts';
import { makeTable, setField, tableAt, takeField } from '../read/build.ts';
import type { Node, TableNode } from '../read/node.ts';

/** How a later layer's table meets an earlier one's. Neither is changed. */
type Merge = (earlier: TableNode, later: TableNode) => TableNode;

interface Rules {
  /** For a key whose values are both tables; with none, the later value replaces the earlier. */
  inner?: (key: string) => Merge | undefined;
  /** The keys are names, in which `-` and `_` are the same. */
  named?: boolean;
}

const merger =
  ({ inner, named }: Rules): Merge =>
  (earlier, later) => {
    const merged = copyOf(earlier);
    if (later.damaged) merged.damaged = true;
    const spellings = new Map(named ? [...earlier.keys.keys()].map((key) => [canonicalName(key), key]) : []);
    for (const [written, keySpan] of later.keys) {
      const key = earlier.keys.has(written) ? written : (spellings.get(canonicalName(written)) ?? written);
      const [old, node] = [earlier.fields[key], later.fields[written]];
      const merge = inner?.(key);
      if (!node) merged.keys.set(key, keySpan);
      else
        setField(
          merged,
          key,
          merge && old?.kind === 'table' && node.kind === 'table' ? merge(old, node) : node,
          keySpan,
        );
    }
    return merged;
  };

export function copyOf(table: TableNode): TableNode {
  const { fields } = makeTable(table.span);
  return { ...table, fields: Object.assign(fields, table.fields), keys: new Map(table.keys) };
}

export const mergeByKey: Merge = merger({});
export const mergeByName: Merge = merger({ named: true });
const host = merger({ inner: () => mergeByName });

/** For names that are declared in groups: a later one replaces an earlier one of any group. */
const acrossGroups: Merge = (earlier, later) => {
  const names = (node: Node | undefined): string[] => [...(tableAt(node)?.keys.keys() ?? [])];
  const replaced = new Set(Object.values(later.fields).flatMap(names).map(canonicalName));
  const kept = copyOf(earlier);
  for (const [key, node] of Object.entries(earlier.fields)) {
    if (node?.kind !== 'table') continue;
    const staying = new Set(names(later.fields[key]).map(canonicalName));
    const group = copyOf(node);
    // One that stays in its group keeps its place there, which is the order of a form.
    for (const name of names(node)) {
      if (replaced.has(canonicalName(name)) && !staying.has(canonicalName(name))) takeField(group, name);
    }
    kept.fields[key] = group;
  }
  return merger({ inner: () => mergeByName })(kept, later);
};

export const mergeHosts: Merge = merger({ named: true, inner: () => host });

/** Lays a file or an environment over what it inherits. */
export const mergeLayers: Merge = merger({ inner: (key) => SECTIONS.get(key) ?? mergeByKey });

const SECTIONS = new Map<string, Merge>([
  ['variables', acrossGroups],
  ['tasks', acrossGroups],
  ['sequences', mergeByName],
  ['server', host],
  ['hosts', mergeHosts],
  ['providers', merger({ named: true, inner: () => mergeByKey })],
  ['environments', merger({ named: true, inner: () => mergeLayers })],
]);
