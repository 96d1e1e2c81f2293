import { tableAt, takeField } from '../../files/documents/build.ts';
import { copyOf, type Merge, mergeByKey, mergeByName, merger } from '../../files/documents/merge.ts';
import type { Node } from '../../files/documents/node.ts';
import { mergeHost, mergeHosts } from '../../inventory/merge.ts';
import { canonicalName } from '../../program/name.ts';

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

/** Lays a file or an environment over what it inherits. */
export const mergeLayers: Merge = merger({ inner: (key) => SECTIONS.get(key) ?? mergeByKey });

const SECTIONS = new Map<string, Merge>([
  ['variables', acrossGroups],
  ['tasks', acrossGroups],
  ['sequences', mergeByName],
  ['imports', mergeByName],
  ['server', mergeHost],
  ['hosts', mergeHosts],
  ['site', merger({ inner: () => mergeHost })],
  ['providers', merger({ named: true, inner: () => mergeByKey })],
  ['environments', merger({ named: true, inner: () => mergeLayers })],
]);
