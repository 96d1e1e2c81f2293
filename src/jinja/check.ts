import { inTag } from './errors.ts';
import { JINJA_LIBRARY, type JinjaLibrary, shortName } from './filters/index.ts';
import { onlyPython } from './run/expressions.ts';
import type { JinjaPart, JinjaTree } from './syntax/tree.ts';
import { allParts, allTrees, expressionsOf } from './syntax/walk.ts';

/** The filters whose argument at this place names a test. */
const TEST_NAME_AT: Record<string, number> = { select: 0, reject: 0, selectattr: 1, rejectattr: 1 };

/** Fails at the first filter, test or argument that does not exist, even on a path that a rendering would not take. */
export function checkParts(parts: JinjaPart[], template?: string, library = JINJA_LIBRARY): void {
  for (const part of allParts(parts))
    for (const tree of expressionsOf(part).flatMap(allTrees)) inTag(part, () => checkTree(tree, library), template);
}

function checkTree(tree: JinjaTree, { filters, tests }: JinjaLibrary): void {
  const isPython = ['set', 'comprehension', 'formatted'].includes(tree.is);
  if (isPython || (tree.is === 'dict' && tree.entries.some(([key]) => !key))) onlyPython();
  if (tree.is !== 'filter' && tree.is !== 'test') return;
  const name = shortName(tree.name);
  const table = tree.is === 'filter' ? filters : tests;
  // Which arguments a `*` or `**` gives is known only in a rendering.
  if (tree.args.some(({ is }) => is === 'spread')) return void table.expectName(name);
  table.bind(name, tree);
  const at = name === 'map' ? 0 : TEST_NAME_AT[name];
  const inner = at === undefined ? undefined : tree.args[at];
  if (at === undefined || inner?.is !== 'literal') return;
  const given = { args: tree.args.slice(at + 1), named: tree.named };
  (name === 'map' ? filters : tests).bind(shortName(`${inner.value}`), given);
}
