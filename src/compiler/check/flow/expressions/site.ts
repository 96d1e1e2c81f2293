import type { Expr, ExprOf, Step } from '../../../../program/index.ts';
import { isBuiltin, keyOf } from '../../../../program/walk.ts';
import type { Reading } from '../names/lookup.ts';
import type { Formula } from '../paths/logic.ts';

/** What has been learnt of the parts of one outermost expression. */
export interface Findings {
  /** For variables, bound built-ins and `steps.NAME`. */
  readings: Map<Expr, Reading>;
  /** The paths on which a read gives a value. */
  presence: Map<Expr, Formula>;
  truth: Map<Expr, Formula>;
  tested: Step[];
}

/** What is done with a value. */
export interface Use {
  /** A comparison can do with an optional input that was left out, but not with a value that a step may not set. */
  need: 'value' | 'comparison' | 'nothing';
  /** The field or method that is taken from it, and what is done with that. */
  by?: { expr: ExprOf<'member' | 'method'>; use: Use };
}

/** The name in `env.NAME` or `{env:NAME}`. */
export function envNameOf(expr: Expr): string | undefined {
  if (expr.kind === 'member') return isBuiltin(expr.object, 'env') ? keyOf(expr) : undefined;
  const [name] = expr.kind === 'call' && expr.name === 'env' ? expr.args : [];
  return name?.kind === 'literal' ? String(name.value) : undefined;
}
