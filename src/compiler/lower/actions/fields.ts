import type { Node, TableNode } from '../../../files/documents/node.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import type { StepFields } from '../../schema/nodes.ts';
import type { Place } from '../context.ts';

/** The long form of an action. */
export type ActionNode<Name extends keyof StepFields> = Extract<StepFields[Name], { kind: 'table' }>;

type AnyTable = Pick<TableNode, 'keys' | 'span' | 'damaged'>;

/** A short form, as the long form with that one field. */
export const longForm = (field: string, node: Node): TableNode => ({
  kind: 'table',
  fields: { [field]: node },
  keys: new Map([[field, node.span]]),
  span: node.span,
});

/** Reports that none of the fields is there, unless that follows from an earlier error. */
export function reportMissing(owner: string, fields: string[], table: AnyTable, { lowering }: Place): undefined {
  if (!table.damaged) lowering.report(messages.missingField(owner, fields), table.span);
}

export function rejectBoth(table: AnyTable, first: string, second: string, help: string, { lowering }: Place): void {
  const at = table.keys.has(first) && table.keys.get(second);
  if (at) lowering.report(messages.conflictingKeys(first, second, help), at);
}

/** Reports a key that is there although what it needs is not. */
export function rejectIdle(table: AnyTable, key: string, needs: string, { lowering }: Place): void {
  const at = table.keys.get(key);
  if (at && !table.damaged) lowering.report(messages.idleOption(key, needs), at);
}
