import { makeTable } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode } from '../../../files/documents/node.ts';
import type { RoleUse } from '../../../program/playbook.ts';
import { badPlayShape } from '../../diagnostics/catalogue/playbooks.ts';
import type { PlayFile } from './file.ts';
import { KEYS, partOf } from './keywords.ts';
import { entryFrom } from './written.ts';

/** A role's name as it is written, which has not been looked for yet. */
export interface NamedRoleUse {
  role: ScalarNode;
  use: Omit<RoleUse, 'folder'>;
}

/** A play's `roles`, or a role's `dependencies`. Whatever is no keyword is a parameter. */
export function readRoleUses(file: PlayFile, list: Node | undefined, what: string): NamedRoleUse[] {
  return file.listAt(list, what, 'roles').flatMap((node): NamedRoleUse | [] => {
    const table = node.kind === 'table' ? node : makeTable(node.span);
    const role = node.kind === 'table' ? (node.fields.role ?? node.fields.name ?? node.fields.src) : node;
    if (role?.kind !== 'scalar') {
      file.report(badPlayShape('this names no role', 'write its name, or a table with `role:`'), node.span);
      return [];
    }
    const entries = entriesOf(table).filter((entry) => entry.node !== role);
    const keywords = entries.filter(({ key }) => KEYS.role.includes(key));
    const parameters = entries.filter((entry) => !keywords.includes(entry)).map((entry) => entryFrom(entry));
    return { role, use: { ...partOf(file, table, keywords), parameters } };
  });
}
