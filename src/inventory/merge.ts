import { makeList, makeTable, tableAt } from '../files/documents/build.ts';
import { type Merge, mergeByName, merger } from '../files/documents/merge.ts';
import { entriesOf, scalarsIn, type TableNode } from '../files/documents/node.ts';
import { canonicalName } from '../program/name.ts';

/** An empty table of hosts, which stands in no file. */
export const noHosts = (): TableNode => makeTable({ file: '', line: 1, column: 1, length: 0 });

/** A later field replaces an earlier one, but `variables` merge by name. */
export const mergeHost: Merge = merger({ inner: () => mergeByName });

export const mergeHosts: Merge = merger({ named: true, inner: () => mergeHost });

/** How one inventory adds to another: as `mergeHosts`, except that the tags of a host add up. */
export function mergeHostsKeepingTags(earlier: TableNode, later: TableNode): TableNode {
  const merged = mergeHosts(earlier, later);
  const added = new Set(entriesOf(later).map(({ key }) => canonicalName(key)));
  for (const { key, node } of entriesOf(merged)) {
    const had = tableAt(earlier, key)?.fields.tags;
    if (!had || node.kind !== 'table' || !added.has(canonicalName(key))) continue;
    const tags = new Map([...scalarsIn(had), ...scalarsIn(node.fields.tags)].map((tag) => [tag.text, tag]));
    node.fields.tags = makeList([...tags.values()], had.span);
  }
  return merged;
}
