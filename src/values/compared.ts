import type { Expr } from '../program/index.ts';
import { expressionsIn, isBuiltin } from '../program/walk.ts';
import type { ValueContext } from './context.ts';
import { describe } from './describe.ts';
import { RunError } from './errors.ts';
import { evaluate } from './evaluate.ts';
import type { Value } from './value.ts';

/** The operands that explain why a condition came out as it did, each once and in the order written. */
export function comparedValues(expr: Expr, context: ValueContext): { source: string; value: Value }[] {
  const found = new Map<string, Value>();
  try {
    for (const operand of deciding(expr, context)) found.set(describe(operand), evaluate(operand, context));
  } catch (error) {
    // A file may have gone since the condition was tested, and that must not hide the failed assertion.
    if (!(error instanceof RunError)) throw error;
  }
  return [...found].map(([source, value]) => ({ source, value }));
}

function deciding(expr: Expr, context: ValueContext): Expr[] {
  const holds = (part: Expr): boolean => evaluate(part, context) === true;
  const within = (...parts: Expr[]): Expr[] => parts.flatMap((part) => deciding(part, context));
  if (expr.kind === 'unary' && expr.operator === '!') return within(expr.operand);
  if (expr.kind === 'conditional') return within(expr.test, holds(expr.test) ? expr.yes : expr.no);
  if (expr.kind === 'binary' && (expr.operator === '&&' || expr.operator === '||')) {
    const decisive = expr.operator === '||';
    if (holds(expr.left) === decisive) return within(expr.left);
    return holds(expr.right) === decisive ? within(expr.right) : within(expr.left, expr.right);
  }
  const isTest = expr.kind === 'call' || expr.kind === 'method' || (expr.kind === 'binary' && expr.operator !== '??');
  return (isTest ? expressionsIn(expr) : [expr]).filter(isWorthShowing);
}

/** What is spelled out in the condition needs no showing, and the whole environment is too much. */
export function isWorthShowing(expr: Expr): boolean {
  if (expr.kind === 'list' || expr.kind === 'table') return expressionsIn(expr).some(isWorthShowing);
  return !['literal', 'regex', 'arrow'].includes(expr.kind) && !isBuiltin(expr, 'env');
}
