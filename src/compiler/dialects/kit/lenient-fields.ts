import type { Node } from '../../../files/documents/node.ts';
import { nearest } from '../../../values/nearest.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { Fields } from './fields.ts';

/** For a tool that passes over keys that it does not know. Such a key is a warning, unless it looks like a misspelt one. */
export function lenientFields<Key extends string>(
  node: Node,
  owner: string,
  known: readonly Key[],
  diagnostics: Diagnostics,
): Fields<Key> {
  const keys = node.kind === 'table' ? [...node.keys] : [];
  const strays = keys.filter(([key]) => !key.startsWith('x-') && !nearest(key, known));
  for (const [key, at] of strays)
    diagnostics.report(
      differs(`${owner} has no key \`${key}\`, so it is ignored`, `its keys are ${known.join(', ')}`),
      at,
    );
  return new Fields(node, owner, [...known, ...strays.map(([key]) => key as Key)], diagnostics);
}
