import { type TreeTableEntry, table } from '../../kit/expr.ts';
import { entryTrees, orElse, tableOf } from './combine.ts';
import { asTable } from './convert.ts';
import type { GoShape } from './shape.ts';
import { field } from './term.ts';
import { spread } from './trees.ts';
import { type GoValue, withShape } from './value.ts';

/** Tables merge key by key, at every depth at which `base` is known to hold one; anything else is replaced. */
export function merged(base: GoValue, over: GoValue): GoValue {
  if (base.kind !== 'table' || (over.kind !== 'table' && over.kind !== 'any')) return orElse(over, base);
  const inner = (key: string): GoValue => merged(field(base, key), field(over, key));
  if (base.entries && over.entries)
    return tableOf(new Map([...base.entries.keys(), ...over.entries.keys()].map((key) => [key, inner(key)])));
  const nested = [...(base.fields ?? [])].filter(([, { kind }]) => kind === 'table');
  const deeper = nested.length > 0 ? [tableOf(new Map(nested.map(([key]) => [key, inner(key)])))] : [];
  const entries = [base, over, ...deeper].flatMap((each): TreeTableEntry[] =>
    each.entries?.size ? entryTrees(each.entries) : [[spread(asTable(each))]],
  );
  return withShape({ ...withAnyValues(base), maybe: false }, table(entries));
}

const withAnyValues = ({ kind, maybe, fields }: GoShape): GoShape =>
  kind === 'table' && fields
    ? { kind, maybe, fields: new Map([...fields].map(([key, shape]) => [key, withAnyValues(shape)])) }
    : { kind: 'any', maybe };
