import { takeField } from '../../../files/documents/build.ts';
import type { Node } from '../../../files/documents/node.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import type { DialectContext } from '../dialect.ts';
import { Fields } from '../kit/fields.ts';
import { suggestion } from '../kit/names.ts';

/** scenario-rs passes over a key that it does not know, so that is only a warning. */
export function knownFields<Key extends string>(
  node: Node,
  owner: string,
  known: readonly Key[],
  { diagnostics }: DialectContext,
): Fields<Key> {
  for (const [key, at] of node.kind === 'table' ? node.keys : []) {
    if (node.kind !== 'table' || known.includes(key as Key)) continue;
    const help = suggestion(key, known, 'remove it; or, for the keys of scc, leave out --from');
    diagnostics.report(differs(`scenario-rs ignores \`${key}\` in ${owner}`, help), at);
    takeField(node, key);
  }
  return new Fields(node, owner, known, diagnostics);
}
