import { makeTable, setField } from '../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode } from '../../files/documents/node.ts';
import type { Expr, Input, InputShape, Span } from '../../program/index.ts';
import { constantOf, exprOfValue } from '../../values/constants.ts';
import { convertInput } from '../../values/input.ts';
import { hasSecretPart, secretsOfInput } from '../../values/secrets/parts.ts';
import { toText } from '../../values/text.ts';
import { isTable, type Value } from '../../values/value.ts';
import * as messages from '../diagnostics/catalogue/steps.ts';
import type { InputNode } from '../schema/nodes.ts';
import { flagOf } from './bindings.ts';
import type { Place } from './context.ts';
import { nameAt } from './imported-names.ts';
import { lowerRegex } from './regex.ts';
import { checkNow, lowerText, lowerTyped } from './values.ts';

export function lowerInput(written: string, at: Span, node: InputNode, place: Place): Input {
  const { label, description, secret, read_only, file_picker, default: preset } = node.fields;
  const shape = lowerShape(node, place);
  const secretInParts = (!flagOf(secret) && hasSecretPart(shape)) || undefined;
  const input: Input = {
    name: nameAt(written, at, place),
    written,
    ...shape,
    label: label?.text,
    description: description?.text,
    secret: flagOf(secret) ?? secretInParts,
    secretInParts,
    readOnly: flagOf(read_only),
    filePicker: flagOf(file_picker),
    at,
  };
  if (!preset || (preset.kind === 'scalar' && preset.value === null)) return input;
  const value = lowerInputValue(preset, input, place);
  const constant = constantOf(value);
  const defaultSource =
    preset.kind === 'scalar' ? preset.text : constant === undefined ? '(computed)' : toText(constant);
  return { ...input, default: value, defaultSource };
}

/** A default, or a value in `with`. One that is written out is checked now. */
export function lowerInputValue(node: Node, input: Input, place: Place): Expr {
  const isText = node.kind === 'scalar' && node.value !== null && (input.type === 'string' || input.type === 'path');
  const isPlainText = isText && !node.text.includes('{');
  const value = isPlainText ? lowerText(node, place) : lowerTyped(withTextSpelled(node, input), place, input);
  const constant = constantOf(value);
  if (constant === undefined) return value;
  for (const secret of textsIn(secretsOfInput(input, constant))) place.lowering.diagnostics.hide(secret);
  checkNow(() => convertInput(input, constant), node.span, place);
  return place.lowering.expect(value, 'any');
}

function textsIn(value: Value): string[] {
  if (Array.isArray(value) || isTable(value)) return Object.values(value).flatMap(textsIn);
  return value === undefined || value === null ? [] : [String(value)];
}

/** Where the input takes text, at any depth, `True` is that word. */
function withTextSpelled(node: Node, shape: InputShape | undefined): Node {
  if (node.kind === 'scalar')
    return typeof node.value === 'boolean' && shape?.type === 'string' ? { ...node, value: node.text } : node;
  if (node.kind === 'list') {
    const each = shape?.type === 'list' ? (shape.items ?? { type: 'string' }) : undefined;
    return { ...node, items: node.items.map((item) => withTextSpelled(item, each)) };
  }
  const table = makeTable(node.span);
  for (const entry of entriesOf(node))
    setField(table, entry.key, withTextSpelled(entry.node, shape?.properties?.[entry.key]), entry.keySpan);
  return table;
}

/** `scc build --var`: the given value becomes the default. */
export function withGivenDefault(input: Input, place: Place): Input {
  const given = place.lowering.options.overrides.get(input.name);
  if (given === undefined || !input.at) return input;
  const converted = checkNow(() => convertInput(input, given, { origin: '--var' }), input.at, place);
  return {
    ...input,
    default: exprOfValue(input.type === 'any' ? converted : given, input.at),
    defaultSource: toText(given),
  };
}

function lowerShape(node: InputNode | ScalarNode, place: Place): InputShape {
  if (node.kind === 'scalar') return { type: node.text as InputShape['type'] };
  const { type, items, properties, optional, choices, pattern, min, max } = node.fields;
  const shape: InputShape = {
    type: (type?.text as InputShape['type'] | undefined) ?? (items ? 'list' : properties ? 'object' : 'string'),
    items: items && lowerPart(items, place),
    properties:
      properties && Object.fromEntries(entriesOf(properties).map(({ key, node }) => [key, lowerPart(node, place)])),
    optional: flagOf(optional),
    choices: choices?.items.map(({ text }) => text),
    pattern: pattern && lowerPattern(pattern, place),
    min: min && Number(min.value),
    max: max && Number(max.value),
  };
  const idle = (key: string, needs: string): void =>
    place.lowering.report(messages.idleOption(key, needs), node.keys.get(key) ?? node.span);
  if (items && shape.type !== 'list' && !node.damaged) idle('items', 'type = "list"');
  if (properties && shape.type !== 'object' && !node.damaged) idle('properties', 'type = "object"');
  if (min && max && Number(min.value) > Number(max.value))
    place.lowering.report(messages.badValue('`min` is greater than `max`, so no value can fit', 'swap them'), min.span);
  if (choices?.items.length === 0 && !choices.damaged)
    place.lowering.report(
      messages.badValue('`choices` is empty, so no value can fit', 'list the values, or remove it'),
      choices.span,
    );
  return shape;
}

function lowerPart(node: InputNode | ScalarNode, place: Place): InputShape {
  const command = node.kind === 'table' && node.keys.get('command');
  if (command) place.lowering.report(messages.idleOption('command', 'a whole input'), command);
  return { ...lowerShape(node, place), secret: node.kind === 'table' ? flagOf(node.fields.secret) : undefined };
}

function lowerPattern(node: ScalarNode, place: Place): string {
  const { pattern, flags } = lowerRegex(node, place);
  if (flags)
    place.lowering.report(
      messages.badValue("an input's pattern takes no flags or \\p{…}", 'spell the characters out, as in [A-Za-z]'),
      node.span,
    );
  return pattern;
}
