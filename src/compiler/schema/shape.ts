import type { ErrorObject } from 'ajv';
import { validate } from '#schema';
import { tableAt, takeField, toPlain } from '../../files/documents/build.ts';
import type { ListNode, Node, TableNode } from '../../files/documents/node.ts';
import type { Message } from '../../values/message.ts';
import { nearest } from '../../values/nearest.ts';
import { PLAYBOOK_HELP } from '../diagnostics/catalogue/habits.ts';
import {
  missingKey,
  outOfRange,
  swallowedKey,
  unknownChoice,
  unknownKey,
  wrongKind,
} from '../diagnostics/catalogue/shape.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { adviseOnKey, adviseOnKind, isStep, meantKey, moveToTop, type SchemaPosition } from './advice.ts';
import { formsAt, SCENARIO } from './forms.ts';
import { fieldSchema, hasField } from './json-schema.ts';
import { normalise } from './normalise.ts';
import { rewriteOlderSpellings } from './older.ts';

/** Reports what does not fit the schema and prunes it, so that what is left has the types of `ScenarioNode`. */
export function checkShape(document: Node, diagnostics: Diagnostics): TableNode | undefined {
  if (document.kind !== 'table') {
    const isPlaybook = document.kind === 'list' && tableAt(document.items[0])?.keys.has('hosts');
    const help = isPlaybook ? PLAYBOOK_HELP : 'a scenario starts with keys such as `steps`';
    diagnostics.report(wrongKind('the file', 'a table', describeNode(document), help), document.span);
    return undefined;
  }
  rewriteOlderSpellings(document, diagnostics);
  normalise(document, SCENARIO, diagnostics);
  const root: SchemaPosition = { node: document, schema: SCENARIO, key: '' };
  warnOfSwallowedKeys(root, document, diagnostics);
  if (validate(toPlain(document))) return document;
  const faults = (validate.errors ?? [])
    .filter(({ keyword }) => keyword !== 'if')
    .map((error) => ({ error, place: error.instancePath.split('/').slice(1).reduce(enter, root) }));
  const blamed = new Set<SchemaPosition['node']>();
  for (const { error, place } of faults) {
    if (error.keyword === 'additionalProperties') reportUnknownKey(error.params.additionalProperty, place, diagnostics);
    else if (error.keyword === 'required') reportMissingKey(error.params.missingProperty, place, diagnostics);
    else if (!blamed.has(place.node)) diagnostics.report(valueFault(error, place), place.node.span);
    blamed.add(place.node);
  }
  prune(faults);
  return document;
}

function enter(parent: SchemaPosition, pointer: string): SchemaPosition {
  const key = pointer.replaceAll('~1', '/').replaceAll('~0', '~');
  const { table, list } = formsAt(parent.schema);
  if (parent.node.kind === 'list') {
    return { node: parent.node.items[Number(key)] as Node, schema: list?.items ?? {}, key, parent };
  }
  return {
    node: (parent.node as TableNode).fields[key] as Node,
    schema: fieldSchema(table ?? {}, key) ?? {},
    key,
    parent,
  };
}

function reportUnknownKey(key: string, place: SchemaPosition, diagnostics: Diagnostics): void {
  const table = place.node as TableNode;
  const help = adviseOnKey(key, place, table, formsAt(place.schema).table ?? {});
  diagnostics.report(unknownKey(key, nameOf(place), help), table.keys.get(key) ?? table.span);
}

function reportMissingKey(key: string, place: SchemaPosition, diagnostics: Diagnostics): void {
  const form = formsAt(place.schema).table ?? {};
  const written = [...(place.node as TableNode).keys.keys()];
  if (written.some((other) => !hasField(form, other) && meantKey(other, form) === key)) return;
  diagnostics.report(
    missingKey(key, nameOf(place)),
    tableAt(place.parent?.node)?.keys.get(place.key) ?? place.node.span,
  );
}

function valueFault({ keyword }: ErrorObject, place: SchemaPosition): Message {
  const { node } = place;
  const { all, types } = formsAt(place.schema);
  const choices = [...new Set(all.flatMap((form) => form.enum ?? []).map(String))];
  if (choices.length > 0 && node.kind === 'scalar' && node.value !== null) {
    return unknownChoice(
      nameOf(place),
      node.text,
      choices,
      node.text.length > 1
        ? (nearest(node.text, choices) ?? choices.find((each) => each.startsWith(node.text)))
        : undefined,
    );
  }
  if (keyword === 'minimum' || keyword === 'maximum') {
    const { minimum = 0, maximum = 0 } = all.find((form) => form.maximum !== undefined) ?? {};
    return outOfRange(nameOf(place), minimum, maximum);
  }
  return wrongKind(nameOf(place), describeTypes(types), describeNode(node), adviseOnKind(place));
}

function nameOf(place: SchemaPosition): string {
  if (!place.parent) return 'the file';
  if (place.parent.node.kind !== 'list') return `\`${place.key}\``;
  return isStep(place) ? 'this step' : `an item of ${nameOf(place.parent)}`;
}

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a table',
};

function describeTypes(types: string[]): string {
  const takesAnyScalar = types.includes('number') && types.includes('boolean');
  const shown = takesAnyScalar ? types.filter((type) => type !== 'number' && type !== 'boolean') : types;
  const names = shown.map((type) => TYPE_NAMES[type]);
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names.at(-1)}` : (names[0] ?? 'one value');
}

function describeNode(node: Node): string {
  if (node.kind !== 'scalar') return `a ${node.kind}`;
  if (node.value === null) return 'empty';
  return typeof node.value === 'boolean' ? node.text : typeof node.value === 'number' ? 'a number' : 'text';
}

/** Tables that take any name cannot refuse a top-level key that has slipped into them. */
function warnOfSwallowedKeys(root: SchemaPosition, document: TableNode, diagnostics: Diagnostics): void {
  const suspects: [string[], string[]][] = [
    [
      ['variables', 'defined'],
      ['steps', 'on-fail', 'on_fail', 'finally'],
    ],
    [['sequences'], ['steps']],
  ];
  for (const [path, keys] of suspects) {
    const table = tableAt(document, ...path);
    for (const key of keys) {
      const at = table?.keys.get(key);
      if (!at || document.keys.has(key) || (key === 'steps' && table?.fields.steps?.kind !== 'list')) continue;
      diagnostics.report(swallowedKey(key, path.join('.'), moveToTop(key, root)), at);
    }
  }
}

function prune(faults: { error: ErrorObject; place: SchemaPosition }[]): void {
  const dropped = new Map<ListNode, Set<number>>();
  const remove = ({ parent, key }: SchemaPosition): void => {
    if (!parent || parent.node.kind === 'scalar') return;
    parent.node.damaged = true;
    if (parent.node.kind === 'list') dropped.set(parent.node, (dropped.get(parent.node) ?? new Set()).add(Number(key)));
    else {
      delete parent.node.fields[key];
      if (formsAt(parent.schema).table?.required?.includes(key)) remove(parent);
    }
  };
  for (const { error, place } of faults) {
    if (error.keyword !== 'additionalProperties' || place.node.kind !== 'table') remove(place);
    else {
      takeField(place.node, error.params.additionalProperty);
      place.node.damaged = true;
    }
  }
  for (const [list, indexes] of dropped) list.items = list.items.filter((_, index) => !indexes.has(index));
}
