import type { JinjaTree } from './tree.ts';

/** An access such as `db.users[0]` as it was written, for messages. It never shows a value, which may be a secret. */
export function written(tree: JinjaTree): string {
  if (tree.is === 'name') return tree.name;
  if (tree.is === 'number') return tree.text;
  if (tree.is === 'literal') return JSON.stringify(tree.value);
  if (tree.is === 'attribute') return tree.of.is === 'module' ? tree.name : `${written(tree.of)}.${tree.name}`;
  return tree.is === 'index' ? `${written(tree.of)}[${written(tree.key)}]` : '(…)';
}
