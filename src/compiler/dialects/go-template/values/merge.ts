import { type Code, js, orElse, type Shape, tableOf, writerFor } from './code.ts';
import { asTable } from './convert.ts';

import { field } from './term.ts';

/** Tables merge key by key, at every depth at which `base` is known to hold one; anything else is replaced. */
export function merged(base: Code, over: Code): Code {
  if (base.kind !== 'table' || (over.kind !== 'table' && over.kind !== 'any')) return orElse(over, base);
  const inner = (key: string): Code => merged(field(base, key), field(over, key));
  if (base.entries && over.entries)
    return tableOf(new Map([...base.entries.keys(), ...over.entries.keys()].map((key) => [key, inner(key)])));
  const nested = [...(base.fields ?? [])].filter(([, { kind }]) => kind === 'table');
  const deeper = nested.length > 0 ? [tableOf(new Map(nested.map(([key]) => [key, inner(key)])))] : [];
  const spreads = [base, over, ...deeper].map((table) =>
    table.entries?.size ? js.any`${table.js.slice(2, -2)}` : js.any`...${asTable(table)}`,
  );
  return writerFor({ ...withAnyValues(base), maybe: false })`{ ${spreads} }`;
}

const withAnyValues = ({ kind, maybe, fields }: Shape): Shape =>
  kind === 'table' && fields
    ? { kind, maybe, fields: new Map([...fields].map(([key, shape]) => [key, withAnyValues(shape)])) }
    : { kind: 'any', maybe };
