import { itemsOf, type ScalarNode } from '../../../files/documents/node.ts';
import type { OperationField } from '../../../operations/definition.ts';
import type { Expr } from '../../../program/index.ts';
import { toInteger } from '../../../values/convert.ts';
import { isModeInLetters } from '../../../values/mode-in-letters.ts';
import { toTimeout, within } from '../../../values/settings.ts';
import type { Value } from '../../../values/value.ts';
import * as messages from '../../diagnostics/catalogue/steps.ts';
import type { Place } from '../context.ts';
import { lowerArgument, lowerPath } from '../paths.ts';
import { literal } from '../templates/holes.ts';
import { checkNow, lowerText, lowerTyped } from '../values.ts';
import { lowerMode } from './file-options.ts';
import { lowerWrittenCommand } from './written-command.ts';

type LowerField = (node: ScalarNode, place: Place, name: string, field: OperationField) => Expr;

const LOWER_BY_TYPE: Record<OperationField['type'], LowerField> = {
  text: lowerText,
  secret: lowerText,
  code: lowerWrittenCommand,
  command: lowerText,
  path: lowerPath,
  target: lowerPath,
  source: lowerPath,
  boolean: lowerBoolean,
  mode: lowerMode,
  permissions: (node, place) => (isModeInLetters(node.text) ? lowerText(node, place) : lowerMode(node, place)),
  owner: lowerOwner,
  list: lowerList,
  integer: lowerInteger,
  duration: lowerDuration,
};

export const lowerField = (name: string, field: OperationField, node: ScalarNode, place: Place): Expr =>
  LOWER_BY_TYPE[field.type](node, place, name, field);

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

/** Always a `list` node, by which both targets know such a field. An item that is a list gives its own items. */
function lowerList(node: ScalarNode, place: Place, name: string, { holdsGlobs }: OperationField): Expr {
  const items = itemsOf(node).map((item) => {
    if (item.text === '')
      place.lowering.report(messages.badValue(`\`${name}\` has an empty item`, 'give it a value'), item.span);
    if (typeof item.value !== 'string') return lowerText(item, place);
    return holdsGlobs ? lowerArgument(item, place) : lowerTyped(item, place, 'words');
  });
  return place.lowering.expect({ kind: 'list', items, at: node.span }, 'items');
}

function lowerInteger(node: ScalarNode, place: Place, name: string, { range }: OperationField): Expr {
  const [least, most] = range ?? [0, Number.POSITIVE_INFINITY];
  return lowerQuantity(node, place, (value) => within(toInteger(value, `\`${name}\``), least, most, `\`${name}\``));
}

function lowerDuration(node: ScalarNode, place: Place, name: string): Expr {
  return lowerQuantity(node, place, (value) => `${toTimeout(value, `\`${name}\``) / 1000}s`);
}

/** What is written out reaches the host in the form that `convert` gives it. */
function lowerQuantity(node: ScalarNode, place: Place, convert: (value: Value) => string | number): Expr {
  const expr = lowerTyped(node, place, 'quantity');
  if (expr.kind !== 'literal') return expr;
  return literal(checkNow(() => convert(expr.value), node.span, place) ?? 1, node.span);
}
