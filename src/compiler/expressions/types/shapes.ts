import type { Expr, ExprOf } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { isBuiltin, keyOf } from '../../../program/walk.ts';
import type { ValueOrigin } from '../../check/contracts.ts';
import { isNull } from '../../program-queries.ts';

/** The key of `a.key` or `a[0]`, as the evaluator will look it up. */
export function writtenKey({ object, key }: ExprOf<'member'>): string | undefined {
  if (key.kind !== 'literal') return undefined;
  return isField(object, 'outputs') ? canonicalName(`${key.value}`) : `${key.value}`;
}

export const isField = (expr: Expr, name: string): expr is ExprOf<'member'> => keyOf(expr) === name;

export const isStepRecord = (expr: Expr): boolean => expr.kind === 'member' && isBuiltin(expr.object, 'steps');

/** `null`, `[]`, `{}` and `fail(…)` say nothing of a type, so `list ?? []` has the type of `list`. */
const isBlank = (expr: Expr): boolean =>
  isNull(expr) ||
  (expr.kind === 'call' && expr.name === 'fail') ||
  (expr.kind === 'list' && expr.items.length === 0) ||
  (expr.kind === 'table' && expr.entries.length === 0);

function withoutBlanks<Item>(options: Item[], exprOf: (option: Item) => Expr | undefined): Item[] {
  const kept = options.filter((option) => {
    const expr = exprOf(option);
    return !expr || !isBlank(expr);
  });
  return kept.length > 0 ? kept : options;
}

export const informativeExprs = (options: Expr[]): Expr[] => withoutBlanks(options, (expr) => expr);

export const informativeOrigins = (origins: ValueOrigin[]): ValueOrigin[] =>
  withoutBlanks(origins, (origin) => (origin.from === 'value' ? origin.expr : undefined));

/** The written keys and their values; undefined when a key is computed or spread in, or there is none. */
export function writtenFields({ entries }: ExprOf<'table'>): [string, Expr][] | undefined {
  const fields = entries.flatMap(({ key, value }): [string, Expr][] =>
    key?.kind === 'literal' ? [[key.spelling ?? `${key.value}`, value]] : [],
  );
  return fields.length > 0 && fields.length === entries.length ? [...new Map(fields)] : undefined;
}
