// Which part of a playbook the cursor is in.
import { BLOCK_LISTS, type KEYS, PLAY_LISTS } from '../../../compiler/playbook/read/keywords.ts';
import { tableAt } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type TableNode } from '../../../files/documents/node.ts';
import type { PlayModule } from '../../../playbook/modules/definition.ts';
import { moduleNamed, shortModuleName } from '../../../playbook/modules/index.ts';
import type { DocumentCursor, DocumentPath } from '../../position/cursor.ts';

export type PlayPartKind = Extract<keyof typeof KEYS, 'play' | 'role' | 'task' | 'handler'>;

export interface PartAtCursor {
  kind: PlayPartKind;
  /** Absent while it is one word. */
  table?: TableNode;
  /** From the part to the cursor. */
  path: DocumentPath;
  module?: { name: string; key: string; row: PlayModule };
}

/** What the items of a file's list are. */
export const kindOfItems = (path: string, holdsPlays: boolean): PlayPartKind =>
  holdsPlays ? 'play' : /\/handlers(?:\/|\.ya?ml$)/.test(path) ? 'handler' : 'task';

/** What the items under this key of a part are, if they are parts. */
export function kindBelow(outer: PlayPartKind, key: string): PlayPartKind | undefined {
  if (outer !== 'play') return outer !== 'role' && BLOCK_LISTS.includes(key) ? outer : undefined;
  if (!PLAY_LISTS.includes(key)) return undefined;
  return key === 'roles' ? 'role' : key === 'handlers' ? 'handler' : 'task';
}

/** Nothing in a file of variables. */
export function partAt({ path, nodes }: DocumentCursor, outermost: PlayPartKind): PartAtCursor | undefined {
  const isDependency = path[0] === 'dependencies' && typeof path[1] === 'number';
  if (typeof path[0] !== 'number' && !isDependency) return undefined;
  let [kind, depth]: [PlayPartKind, number] = isDependency ? ['role', 2] : [outermost, 1];
  for (;;) {
    const inner = typeof path[depth + 1] === 'number' && kindBelow(kind, `${path[depth]}`);
    if (!inner) break;
    [kind, depth] = [inner, depth + 2];
  }
  const isTask = kind === 'task' || kind === 'handler';
  return {
    kind,
    table: tableAt(nodes[depth]),
    path: path.slice(depth),
    module: isTask ? moduleOf(nodes[depth]) : undefined,
  };
}

export function moduleOf(task: Node | undefined): PartAtCursor['module'] {
  for (const { key } of entriesOf(tableAt(task))) {
    const name = shortModuleName(key);
    const row = moduleNamed(name);
    if (row) return { name, key, row };
  }
  return undefined;
}
