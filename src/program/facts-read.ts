import type { Expr } from './expression.ts';
import { FACT_NAMES, type FactName, isFactName } from './facts.ts';
import { expressionsIn, isBuiltin, keyOf } from './walk.ts';

/** The facts that a part of a Program reads. A name that is computed, or `facts` as a whole, could be any. */
export function factsReadIn(part: object): FactName[] {
  const readBy = (expr: Expr): FactName[] => {
    const key = expr.kind === 'member' && isBuiltin(expr.object, 'facts') ? keyOf(expr) : undefined;
    if (key !== undefined) return isFactName(key) ? [key] : [];
    return isBuiltin(expr, 'facts') ? FACT_NAMES : expressionsIn(expr).flatMap(readBy);
  };
  const read = new Set(expressionsIn(part).flatMap(readBy));
  return FACT_NAMES.filter((name) => read.has(name));
}
