import type { Expr } from '../../../program/index.ts';
import { call, remembering, variable } from './expr.ts';

// How a dialect's tree is printed reaches the Program, as the text of an `assert` and as the names that `finish` gives
// to parameters. A journal holds a digest of the Program, so other parentheses would keep a run from being resumed.

interface Spelling {
  isInParentheses?: boolean;
  writtenAs?: string;
}

/** Printed in parentheses, whether it needs them or not. */
export const inParentheses = remembering((expr): Expr & Spelling => ({ ...expr, isInParentheses: true }));

/** Printed as this text, which must parse to the same tree. */
export const writtenAs = (text: string, expr: Expr): Expr & Spelling => ({ ...expr, writtenAs: text });

/** A node that `describe` prints the way this one asks for. Parentheses are a call with no name. */
export function asSpelled(expr: Expr & Spelling): Expr {
  if (expr.writtenAs) return variable(expr.writtenAs);
  return expr.isInParentheses ? call('', expr) : expr;
}

export const withoutSpelling = ({ isInParentheses, writtenAs, ...expr }: Expr & Spelling): Expr => expr;
