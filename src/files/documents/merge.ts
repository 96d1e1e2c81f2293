import { canonicalName } from '../../program/name.ts';
import { makeTable, setField } from './build.ts';
import type { TableNode } from './node.ts';

/** How a later layer's table meets an earlier one's. Neither is changed. */
export type Merge = (earlier: TableNode, later: TableNode) => TableNode;

interface MergeRules {
  /** For a key whose values are both tables; with none, the later value replaces the earlier. */
  inner?: (key: string) => Merge | undefined;
  /** The keys are names, in which `-` and `_` are the same. */
  named?: boolean;
}

/** Makes a merge in which a later key replaces an earlier one, unless the rules say otherwise. */
export const merger =
  ({ inner, named }: MergeRules): Merge =>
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
