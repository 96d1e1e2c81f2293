import type { Expr, ExprOf } from './expression.ts';
import { expressionsIn } from './walk.ts';

/** The parameters that a node binds for one of its operands. */
export function namesBoundFor(operand: Expr, expr: Expr): string[] {
  if (expr.kind === 'arrow') return expr.parameters;
  return expr.kind === 'let' && operand === expr.body ? [expr.name] : [];
}

const readsParameter = (expr: Expr, name: string): boolean =>
  expr.kind === 'parameter'
    ? expr.name === name
    : expressionsIn(expr).some(
        (operand) => !namesBoundFor(operand, expr).includes(name) && readsParameter(operand, name),
      );

/** A part of an expression that can be evaluated alone: inside those of the `let`s around it that it needs. */
export const withLets = (part: Expr, lets: ExprOf<'let'>[]): Expr =>
  lets.reduceRight((body, outer) => (readsParameter(body, outer.name) ? { ...outer, body } : body), part);
