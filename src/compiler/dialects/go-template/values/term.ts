import type { Expr, Span } from '../../../../program/index.ts';
import type { DialectContext } from '../../dialect.ts';
import { call, depthOf, member, optionalMember, type TreeOperand } from '../../kit/expr.ts';
import { unsupported } from '../../kit/faults.ts';
import { asText } from './convert.ts';
import { UNKNOWN } from './shape.ts';
import { type GoValue, MISSING, typed, withShape } from './value.ts';

/** Where and how a template reads a value. */
export interface ValueUse {
  at: Span;
  /** The author has allowed for a missing value, as with `default`. */
  guarded?: boolean;
}

/** A name such as `vars` or `steps`, whose fields are found when translating. */
export interface GoNamespace {
  name: string;
  get(key: string, use: ValueUse): GoTerm;
  whole?(use: ValueUse): GoValue;
}

export type GoTerm = GoValue | GoNamespace;

const DEEPEST = 1000;

/** Each assignment nests a value deeper, and what walks the finished tree must not run out of stack. */
const withinDepth = (value: GoValue): GoValue =>
  depthOf(value.expr) > DEEPEST
    ? unsupported(`value nested more than ${DEEPEST} deep`, 'spread it over several steps')
    : value;

export function wholeValue(term: GoTerm, use: ValueUse): GoValue {
  if (!('get' in term)) return withinDepth(term);
  return (
    term.whole?.(use) ?? unsupported(`\`${term.name}\` as a whole`, `name one field, as in ${term.name}.NAME`, use.at)
  );
}

export const fieldOfTerm = (term: GoTerm, key: string, use: ValueUse): GoTerm =>
  'get' in term ? term.get(key, use) : field(withinDepth(term), key);

const lookUp = (value: GoValue, key: TreeOperand): Expr => (value.maybe ? optionalMember : member)(value, key);

export function field(value: GoValue, key: string): GoValue {
  if (value.entries) return value.entries.get(key) ?? MISSING;
  if (value.kind === 'list' && /^\d+$/.test(key)) return itemAt(value, Number(key));
  if (value.constant === null || (value.kind !== 'table' && value.kind !== 'any')) return MISSING;
  const shape = value.fields?.get(key) ?? UNKNOWN;
  const isPosition = /^(0|[1-9]\d{0,14})$/.test(key);
  return withShape({ ...shape, maybe: shape.maybe || value.maybe }, lookUp(value, isPosition ? Number(key) : key));
}

const itemAt = (value: GoValue, key: TreeOperand): GoValue =>
  withShape({ ...((value.kind === 'list' && value.item) || UNKNOWN), maybe: true }, lookUp(value, key));

/** `term[key]` */
export function itemOfTerm(term: GoTerm, key: GoValue, use: ValueUse): GoTerm {
  if (key.constant !== undefined) return fieldOfTerm(term, String(key.constant), use);
  const value = wholeValue(term, use);
  if (value.constant === null) return MISSING;
  if (key.kind === 'number' && !key.maybe) return itemAt(value, key);
  return itemAt(value, value.kind === 'list' && key.kind !== 'number' ? call('Number', asText(key)) : asText(key));
}

/** A namespace whose fields are listed. Each is worked out only if it is read. */
export function namespaceOf(
  name: string,
  fields: Record<string, (use: ValueUse) => GoTerm>,
  whole?: GoNamespace['whole'],
): GoNamespace {
  const get: GoNamespace['get'] = (key, use) => {
    if (Object.hasOwn(fields, key)) return fields[key]?.(use) ?? MISSING;
    return use.guarded
      ? MISSING
      : unsupported(`\`${name}.${key}\``, `its fields are ${Object.keys(fields).join(', ')}`, use.at);
  };
  return { name, get, whole };
}

export const environment = ({ builtinValue }: DialectContext): GoNamespace => ({
  name: 'env',
  get: (key) => withShape({ kind: 'text', maybe: true }, member(builtinValue('env'), key)),
  whole: () => typed.table(builtinValue('env')),
});
