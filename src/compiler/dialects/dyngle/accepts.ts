import { makeScalar } from '../../../files/documents/build.ts';
import type { Node, TableEntry } from '../../../files/documents/node.ts';
import { own } from '../../../values/operators.ts';
import { differs, malformed } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { Fields } from '../kit/fields.ts';
import { type DraftTable, nativeTable, unlessEmpty } from '../kit/native.ts';
import { mapScalars } from '../kit/scalars.ts';
import { literalText } from '../kit/template.ts';
import {
  choice,
  dataCode,
  field,
  infix,
  NONE,
  overItems,
  type PythonValue,
  withField,
  withKind,
} from '../python/values/code.ts';
import { ANY, BOOL, dictOf, INT, listOf, type PythonKind, STR } from '../python/values/kinds.ts';
import type { DyngleEdition } from './edition.ts';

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
  items?: Accepted;
  properties: Accepted[];
}

const TYPES: Record<string, [ours: string, PythonKind, python: string[]]> = {
  string: ['string', STR, ['str']],
  integer: ['integer', INT, ['int']],
  number: ['number', ANY, ['int', 'float']],
  boolean: ['boolean', BOOL, ['bool']],
  array: ['list', listOf(), ['list']],
  object: ['object', { is: 'dict' }, ['dict']],
};
const LEAST = ['minimum', 'minLength', 'minItems'] as const;
const MOST = ['maximum', 'maxLength', 'maxItems'] as const;
const KEYS = [
  'type',
  'description',
  'required',
  'default',
  'enum',
  'items',
  'properties',
  'format',
  ...LEAST,
  ...MOST,
] as const;

/** `isDemanded`: it is an item of a list, or the object that holds it lists it under `required`. */
export function readAccepted(
  { key, node }: Pick<TableEntry<Node>, 'key' | 'node'>,
  edition: DyngleEdition,
  diagnostics: Diagnostics,
  isDemanded = false,
): Accepted {
  const long = node.kind === 'scalar' ? nativeTable({ type: node }, node.span) : node;
  const fields = new Fields(long, 'a field of `accepts`', KEYS, diagnostics);
  const [written, itemsNode, format] = [fields.scalar('type'), fields.get('items'), fields.get('format')];
  const listsNames = fields.get('required')?.kind === 'list';
  const demanded = listsNames ? fields.scalars('required').map(({ text }) => text) : [];
  const items = itemsNode && readAccepted({ key, node: itemsNode }, edition, diagnostics, true);
  const properties = fields
    .entries('properties')
    .map((entry) => readAccepted(entry, edition, diagnostics, demanded.includes(entry.key)));
  const found = own(TYPES, written?.text ?? (items ? 'array' : properties.length > 0 ? 'object' : 'string'));
  if (written && !found)
    diagnostics.report(
      malformed(`there is no type \`${written.text}\``, `use ${Object.keys(TYPES).join(', ')}`),
      written.span,
    );
  if (format) diagnostics.report(differs('`format` is not checked', 'test the value in a step'), format.span);
  const [type, kind, types] = found ?? ['any', ANY, []];
  const isRequired = listsNames || isDemanded ? true : fields.flag('required');
  const [min, max] = [LEAST, MOST].map((keys) => keys.map((each) => fields.scalar(each)).find(Boolean));
  const choices = unlessEmpty(fields.scalars('enum'));
  const mayBeBlank = edition.isSecond && type === 'string' && isRequired === undefined && !min && !choices;
  const preset = fields.get('default') ?? (mayBeBlank ? makeScalar('', node.span) : undefined);
  const isOptional = isRequired === false && !preset;
  const input = {
    type,
    description: fields.scalar('description'),
    default: preset && mapScalars(preset, literalText),
    optional: isOptional || undefined,
    choices,
    min,
    max,
    items: type === 'list' ? (items ? asPart(items) : 'any') : undefined,
    properties: unlessEmpty(new Map(properties.map((property) => [property.name, asPart(property)]))),
  };
  const known = items
    ? listOf(items.kind)
    : properties.length > 0
      ? dictOf(properties.map(({ name, kind }) => [name, kind]))
      : kind;
  return { name: key, input, kind: known, types, default: preset, isOptional, items, properties };
}

/** A part of one of our inputs takes no default, so `withInnerDefaults` puts it in where the input is read. */
const asPart = ({ input }: Accepted): DraftTable =>
  input.default ? { ...input, default: undefined, optional: true } : input;

const hasInnerDefaults = ({ items, properties }: Accepted): boolean =>
  (items !== undefined && hasInnerDefaults(items)) || properties.some((each) => each.default || hasInnerDefaults(each));

export function withInnerDefaults(value: PythonValue, accepted: Accepted): PythonValue {
  if (!hasInnerDefaults(accepted)) return value;
  const { items, properties, kind, isOptional } = accepted;
  const filled = (property: Accepted): PythonValue => {
    const given = field(value, property.name, property.kind);
    return withInnerDefaults(
      property.default ? infix(given, '??', dataCode(property.default), property.kind) : given,
      property,
    );
  };
  const whole = items
    ? overItems(value, 'map', (item) => withInnerDefaults(item, items))
    : properties
        .filter((each) => each.default || hasInnerDefaults(each))
        .reduce((table, property) => withField(table, property.name, filled(property)), value);
  const part: PythonValue['part'] = (key) => {
    const property = properties.find(({ name }) => name === key);
    return property && filled(property);
  };
  return isOptional ? choice(infix(value, '===', NONE), NONE, whole) : { ...withKind(whole, kind), part };
}
