import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { OPERATIONS, type OperationName } from '../../../operations/all.ts';
import { describeCondition, type OperationField } from '../../../operations/definition.ts';
import type { Binding, OperationAction } from '../../../program/index.ts';
import { nearest } from '../../../values/nearest.ts';
import { unknownChoice } from '../../diagnostics/catalogue/shape.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import type { TableOf } from '../bindings.ts';
import type { Place } from '../context.ts';
import { longForm, rejectBoth, rejectIdle, reportMissing } from './fields.ts';
import { lowerSudo } from './file-options.ts';
import { lowerField } from './operation-fields.ts';
import { lowerLocalSource } from './operation-source.ts';
import { lowerTextEdit } from './text-edit.ts';
import { lowerValidate } from './validate.ts';

type OperationNode = TableOf<ScalarNode>;

/** What is written out is judged now. The host judges the rest by the same definition. */
export function lowerOperation(operation: OperationName, step: Node, place: Place): OperationAction {
  const { fields: definitions, shortForm, output } = OPERATIONS[operation];
  const node = (step.kind === 'table' || !shortForm ? step : longForm(shortForm, step)) as OperationNode;
  const declared = Object.entries(definitions);
  const fields: Binding[] = [];
  const local = lowerLocalSource(definitions, node, place);
  /** The sound values that no run can change. A field that is left out is empty. */
  const known = new Map<string, string>();
  for (const [name, field] of declared) {
    const written = node.fields[name];
    if (!written) {
      known.set(name, '');
      continue;
    }
    if (name === local.source?.field || field.editsText || field.type === 'command') continue;
    const value = lowerField(name, field, written, place);
    fields.push({ name, value, ...(field.type === 'secret' && { secret: true }), at: node.keys.get(name) });
    if (value.kind === 'literal' && checkValue(name, field, String(value.value), written, place))
      known.set(name, String(value.value));
  }
  for (const [name, { required, onlyWith }] of declared) {
    const other = onlyWith && known.get(onlyWith.field);
    if (onlyWith && other === undefined) continue;
    if (onlyWith && !onlyWith.values.includes(other ?? '')) rejectIdle(node, name, describeCondition(onlyWith), place);
    else if (required && !node.keys.has(name)) reportMissing(operation, [name], node, place);
  }
  checkAlternatives(operation, node, place);
  const edit = declared.some(([, { editsText }]) => editsText)
    ? lowerTextEdit(node, known.get('state'), place)
    : undefined;
  const validate = lowerValidate(node.fields.validate, place);
  return {
    action: 'operation',
    operation,
    fields,
    sudo: lowerSudo(node.fields.sudo, place),
    ...local,
    output,
    edit,
    validate,
  };
}

function checkAlternatives(operation: OperationName, node: OperationNode, place: Place): void {
  const { needsOneOf, needsAnyOf } = OPERATIONS[operation];
  for (const names of [needsOneOf, needsAnyOf])
    if (names && !names.some((name) => node.keys.has(name))) reportMissing(operation, names, node, place);
  const [first = '', ...others] = needsOneOf?.filter((name) => node.keys.has(name)) ?? [];
  for (const other of others) rejectBoth(node, first, other, 'keep one, or make it two steps', place);
}

/** False when it has reported a fault. */
function checkValue(name: string, { choices }: OperationField, text: string, node: ScalarNode, place: Place): boolean {
  if (text === '') place.lowering.report(messages.badValue(`\`${name}\` is empty`, 'give it a value'), node.span);
  else if (choices && !choices.includes(text))
    place.lowering.report(unknownChoice(`\`${name}\``, text, choices, nearest(text, choices)), node.span);
  else return true;
  return false;
}
