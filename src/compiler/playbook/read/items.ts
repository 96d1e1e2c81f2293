import type { Node, TableNode } from '../../../files/documents/node.ts';
import type { PlayBlock, PlayItem } from '../../../program/playbook.ts';
import { badPlayShape } from '../../diagnostics/catalogue/playbooks.ts';
import type { PlayFile } from './file.ts';
import { BLOCK_LISTS, KEYS, knownEntries, partOf } from './keywords.ts';
import { readTask } from './task.ts';

/** A list of tasks and blocks. `what` names it in messages. */
export function readItems(file: PlayFile, list: Node | undefined, what: string, areHandlers = false): PlayItem[] {
  return file.listAt(list, what, 'tasks').flatMap((node): PlayItem | [] => {
    const table = file.tableAt(node, 'a task');
    if (!table) return [];
    const isBlock = BLOCK_LISTS.some((key) => table.keys.has(key));
    return isBlock ? readBlock(file, table, areHandlers) : (readTask(file, table, areHandlers) ?? []);
  });
}

function readBlock(file: PlayFile, table: TableNode, areHandlers: boolean): PlayBlock {
  const keywords = knownEntries(file, table, 'a block', KEYS.block).filter(({ key }) => !BLOCK_LISTS.includes(key));
  const part = partOf(file, table, keywords);
  if (!table.keys.has('block'))
    file.report(badPlayShape('`rescue` and `always` need a `block`', 'write them beside it, with no `- `'), part.at);
  const read = (key: string): PlayItem[] => readItems(file, table.fields[key], `\`${key}\``, areHandlers);
  return { ...part, block: read('block'), rescue: read('rescue'), always: read('always') };
}
