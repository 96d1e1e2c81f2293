import { makeList, makeTable, setField, tableAt } from '../files/documents/build.ts';
import { type Merge, mergeByName, merger } from '../files/documents/merge.ts';
import { scalarsIn, type TableNode } from '../files/documents/node.ts';
import { canonicalName } from '../program/name.ts';

/** An empty table of hosts, which stands in no file. */
export const noHosts = (): TableNode => makeTable({ file: '', line: 1, column: 1, length: 0 });

/** A later field replaces an earlier one, but `variables` merge by name. */
export const mergeHost: Merge = merger({ inner: () => mergeByName });

const mergeSameNames: Merge = merger({ inner: () => mergeHost });

/** How a scenario's hosts meet its parent's. */
export const mergeHosts: Merge = (earlier, later) =>
  mergeSameNames(
    earlier,
    speltAs(earlier, later, () => true),
  );

/** How one inventory adds to another: the tags of a host add up, and `db_1` with an address of its own is not `db-1`. */
export function mergeHostsKeepingTags(earlier: TableNode, written: TableNode): TableNode {
  const later = speltAs(earlier, written, (name) => !tableAt(written, name)?.keys.has('host'));
  const merged = mergeSameNames(earlier, later);
  for (const name of later.keys.keys()) {
    const [had, host] = [tableAt(earlier, name)?.fields.tags, tableAt(merged, name)];
    if (!had || !host) continue;
    const tags = new Map([...scalarsIn(had), ...scalarsIn(host.fields.tags)].map((tag) => [tag.text, tag]));
    host.fields.tags = makeList([...tags.values()], had.span);
  }
  return merged;
}

/** The later hosts, where `web_1` has become the earlier `web-1` that it amends. If either table has both, they are two. */
function speltAs(earlier: TableNode, later: TableNode, mayAmend: (name: string) => boolean): TableNode {
  const unmet = [...earlier.keys.keys()].filter((name) => !later.keys.has(name));
  const spellings = new Map(unmet.map((name) => [canonicalName(name), name]));
  const renamed = { ...makeTable(later.span), damaged: later.damaged };
  for (const [written, at] of later.keys) {
    const other = !earlier.keys.has(written) && mayAmend(written) ? spellings.get(canonicalName(written)) : undefined;
    const name = other === undefined || renamed.keys.has(other) ? written : other;
    const node = later.fields[written];
    if (node) setField(renamed, name, node, at);
    else renamed.keys.set(name, at);
  }
  return renamed;
}
