import type { ScalarNode } from '../../../files/documents/node.ts';
import { OPERATIONS, type OperationName } from '../../../operations/all.ts';
import { describeCondition, type OperationField } from '../../../operations/definition.ts';
import type { Binding, Expr, OperationAction } from '../../../program/index.ts';
import { nearest } from '../../../values/nearest.ts';
import { unknownChoice } from '../../diagnostics/catalogue/shape.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import type { TableOf } from '../bindings.ts';
import type { Place } from '../context.ts';
import { lowerPath } from '../paths.ts';
import { literal } from '../templates/holes.ts';
import { lowerText, lowerTyped } from '../values.ts';
import { rejectIdle, reportMissing } from './fields.ts';
import { lowerMode, lowerSudo } from './file-options.ts';

export type OperationNode = TableOf<ScalarNode>;

const LOWER_BY_TYPE: Record<OperationField['type'], (node: ScalarNode, place: Place) => Expr> = {
  text: lowerText,
  path: lowerPath,
  target: lowerPath,
  boolean: lowerBoolean,
  mode: lowerMode,
  owner: lowerOwner,
};

/** What is written out is judged now. The host judges the rest by the same definition. */
export function lowerOperation(operation: OperationName, node: OperationNode, place: Place): OperationAction {
  const declared = Object.entries(OPERATIONS[operation].fields);
  const fields: Binding[] = [];
  /** The sound values that no run can change. A field that is left out is empty. */
  const known = new Map<string, string>();
  for (const [name, field] of declared) {
    const written = node.fields[name];
    if (!written) {
      known.set(name, '');
      continue;
    }
    const value = LOWER_BY_TYPE[field.type](written, place);
    fields.push({ name, value, at: node.keys.get(name) });
    if (value.kind === 'literal' && checkValue(name, field, String(value.value), written, place))
      known.set(name, String(value.value));
  }
  for (const [name, { required, onlyWith }] of declared) {
    const other = onlyWith && known.get(onlyWith.field);
    if (onlyWith && other === undefined) continue;
    if (onlyWith && !onlyWith.values.includes(other ?? '')) rejectIdle(node, name, describeCondition(onlyWith), place);
    else if (required && !node.keys.has(name)) reportMissing(operation, [name], node, place);
  }
  return { action: 'operation', operation, fields, sudo: lowerSudo(node.fields.sudo, place) };
}

/** False when it has reported a fault. */
function checkValue(name: string, { choices }: OperationField, text: string, node: ScalarNode, place: Place): boolean {
  if (text === '') place.lowering.report(messages.badValue(`\`${name}\` is empty`, 'give it a value'), node.span);
  else if (choices && !choices.includes(text))
    place.lowering.report(unknownChoice(`\`${name}\``, text, choices, nearest(text, choices)), node.span);
  else return true;
  return false;
}

function lowerBoolean(node: ScalarNode, place: Place): Expr {
  const value = lowerTyped(node, place, 'condition');
  if (value.kind !== 'literal' || typeof value.value === 'boolean') return value;
  place.lowering.report(messages.badValue(`\`${node.text}\` is not true or false`, 'write true or false'), node.span);
  return literal(false, node.span);
}

function lowerOwner(node: ScalarNode, place: Place): Expr {
  const owner = lowerText(node, place);
  if (owner.kind === 'literal' && /^(:$|-|.*:.*:)/.test(node.text))
    place.lowering.report(
      messages.badValue(`\`${node.text}\` is not an owner`, 'write user, user:group or :group'),
      node.span,
    );
  return owner;
}
