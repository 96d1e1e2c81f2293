import type { Node, TableEntry } from '../../../files/documents/node.ts';
import { own } from '../../../values/operators.ts';
import { malformed } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { Fields } from '../kit/fields.ts';
import { type DraftTable, nativeTable, unlessEmpty } from '../kit/native.ts';
import { mapScalars } from '../kit/scalars.ts';
import { literalText } from '../kit/template.ts';
import { ANY, BOOL, dictOf, INT, listOf, type PythonKind, STR } from '../python/values/kinds.ts';

/** A field of `accepts`. */
export interface Accepted {
  name: string;
  /** As one of our inputs. */
  input: DraftTable;
  kind: PythonKind;
  /** What Python calls the types that fit. */
  types: string[];
  default?: Node;
  isOptional: boolean;
}

const TYPES: Record<string, [ours: string, PythonKind, python: string[]]> = {
  string: ['string', STR, ['str']],
  integer: ['integer', INT, ['int']],
  number: ['number', ANY, ['int', 'float']],
  boolean: ['boolean', BOOL, ['bool']],
  array: ['list', listOf(), ['list']],
  object: ['object', { is: 'dict' }, ['dict']],
};
const KEYS = ['type', 'description', 'required', 'default', 'enum', 'items', 'properties'] as const;

export function readAccepted(
  { key, node }: Pick<TableEntry<Node>, 'key' | 'node'>,
  diagnostics: Diagnostics,
): Accepted {
  const long = node.kind === 'scalar' ? nativeTable({ type: node }, node.span) : node;
  const fields = new Fields(long, 'a field of `accepts`', KEYS, diagnostics);
  const [written, itemsNode, preset] = [fields.scalar('type'), fields.get('items'), fields.get('default')];
  const items = itemsNode && readAccepted({ key, node: itemsNode }, diagnostics);
  const properties = fields.entries('properties').map((entry) => readAccepted(entry, diagnostics));
  const found = own(TYPES, written?.text ?? (items ? 'array' : properties.length > 0 ? 'object' : 'string'));
  if (written && !found)
    diagnostics.report(
      malformed(`there is no type \`${written.text}\``, `use ${Object.keys(TYPES).join(', ')}`),
      written.span,
    );
  const [type, kind, types] = found ?? ['any', ANY, []];
  const isOptional = fields.flag('required') === false && !preset;
  const input = {
    type,
    description: fields.scalar('description'),
    default: preset && mapScalars(preset, literalText),
    optional: isOptional || undefined,
    choices: unlessEmpty(fields.scalars('enum')),
    items: type === 'list' ? (items?.input ?? 'any') : undefined,
    properties: unlessEmpty(new Map(properties.map(({ name, input }) => [name, input]))),
  };
  for (const property of properties.filter((each) => each.default))
    diagnostics.report(
      malformed(`\`${property.name}\` has a default inside \`properties\``, `give \`${key}\` itself a default`),
      node.span,
    );
  const known = items
    ? listOf(items.kind)
    : properties.length > 0
      ? dictOf(properties.map(({ name, kind }) => [name, kind]))
      : kind;
  return { name: key, input, kind: known, types, default: preset, isOptional };
}
