import { barePlaceholderIn } from '../../files/documents/bare-placeholder.ts';
import { makeList, makeScalar, makeTable, takeField, withYesOrNo } from '../../files/documents/build.ts';
import { escapedPath } from '../../files/documents/messages.ts';
import { entriesOf, type Node, type ScalarNode, type TableNode } from '../../files/documents/node.ts';
import { unquotedPlaceholder } from '../diagnostics/catalogue/shape.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { type Forms, formsAt } from './forms.ts';
import { fieldSchema, hasField, type JsonSchema } from './json-schema.ts';
import { respell } from './older.ts';

const DATA: JsonSchema = {};
/** What is left of "C:\temp". After `\n` it could as well be text of several lines. */
const ESCAPED_PATH = /^[A-Z]:(?!\n)\p{Cc}/u;

/** Settles what depends on the place that a value has: `x-` keys, `on_fail`, and YAML's empty and bare values. */
export function normalise(node: Node, schema: JsonSchema, diagnostics: Diagnostics): Node {
  const forms = formsAt(schema);
  if (node.kind === 'scalar') {
    if (ESCAPED_PATH.test(node.text)) diagnostics.report(escapedPath(), node.span);
    return normaliseScalar(node, forms);
  }
  const isData = forms.types.length === 0;
  if (node.kind === 'list') {
    const items = isData ? DATA : forms.list?.items;
    if (items) node.items = node.items.map((item) => normalise(item, items, diagnostics));
    return node;
  }
  const placeholder = barePlaceholderIn(node);
  if (placeholder && (isData || forms.types.includes('string'))) {
    diagnostics.report(unquotedPlaceholder(placeholder), node.span);
    return makeScalar(`{${placeholder}}`, node.span);
  }
  const form = isData ? { additionalProperties: DATA } : forms.table;
  if (form) normaliseTable(node, form, diagnostics);
  return node;
}

function normaliseTable(table: TableNode, form: JsonSchema, diagnostics: Diagnostics): void {
  if (hasField(form, 'on-fail')) respell(table, 'on_fail', 'on-fail', diagnostics);
  for (const { key, node } of entriesOf(table)) {
    const schema = fieldSchema(form, key);
    if (form.patternProperties && key.startsWith('x-')) takeField(table, key);
    else if (schema && isEmptyText(node, form)) table.fields[key] = makeScalar('', node.span);
    else if (schema) table.fields[key] = normalise(node, schema, diagnostics);
  }
}

/** `NAME:` in `env` or `headers`. */
function isEmptyText(node: Node, { additionalProperties }: JsonSchema): boolean {
  const holdsText = additionalProperties && [additionalProperties.type].flat().includes('string');
  return Boolean(holdsText) && node.kind === 'scalar' && node.text === '';
}

function normaliseScalar(node: ScalarNode, { types }: Forms): Node {
  if (node.value !== null) return types.includes('boolean') && !types.includes('number') ? withYesOrNo(node) : node;
  if (types.join() === 'object') return makeTable(node.span);
  if (types.join() === 'array') return makeList([], node.span);
  // As text, `~` is the home folder and `null` a word.
  return types.includes('string') && node.text !== '' ? { ...node, value: node.text } : node;
}
