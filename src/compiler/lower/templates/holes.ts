import { pastLimit } from '../../../files/documents/messages.ts';
import { type Placeholder, type ScalarNode, spanWithin, type TemplatePart } from '../../../files/documents/node.ts';
import type { Expr, ExprOf, Span } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { mapOperands } from '../../../program/operands.ts';
import { allExpressions } from '../../../program/walk.ts';
import { describe } from '../../../values/describe.ts';
import * as messages from '../../diagnostics/catalogue/templates.ts';
import { parseExpression } from '../../expressions/parse.ts';
import { LIMITS } from '../../limits.ts';
import type { Place } from '../context.ts';
import { isDeclared, readOf } from '../imported-names.ts';

export const literal = (value: string | number | boolean | null, at?: Span): Expr => ({ kind: 'literal', value, at });

/** Stands for what was reported already: it has no type to complain about. */
export const unreadable = (at: Span): Expr => ({ kind: 'call', name: 'parseJson', args: [literal('null', at)], at });

export const spanOf = (node: ScalarNode, { start, end }: TemplatePart): Span => spanWithin(node, start, end - start);

export function tokenValue(node: ScalarNode, token: TemplatePart, place: Place): Expr {
  if (token.is === 'text') return literal(node.text.slice(token.start, token.end), node.span);
  const at = spanOf(node, token);
  if (token.is === 'expression')
    return token.value ? placedCopy(token.value, at) : expressionValue(node, token.start + 3, token.end - 2, place);
  if (token.modifiers.length > LIMITS.modifiers) {
    place.lowering.report(
      pastLimit('this placeholder', LIMITS.modifiers, 'modifiers', 'take out those that repeat'),
      at,
    );
    return unreadable(at);
  }
  return token.modifiers
    .filter((name) => name !== 'raw')
    .reduceRight<Expr>((value, name) => ({ kind: 'call', name, args: [value], at }), subjectValue(token, at, place));
}

/** The checks write what they find into a tree, so each use needs its own. A node without a place takes its parent's. */
export function placedCopy(expr: Expr, outer: Span): Expr {
  const at = expr.at ?? outer;
  return { ...mapOperands(expr, (operand) => placedCopy(operand, at)), at };
}

function subjectValue({ subject, argument, modifiers }: Placeholder, at: Span, place: Place): Expr {
  if (subject === 'env' && argument !== undefined && modifiers.at(-1) === 'optional')
    return { kind: 'member', object: { kind: 'builtin', name: 'env', at }, key: literal(argument, at), at };
  if (argument !== undefined) return { kind: 'call', name: subject, args: [literal(argument, at)], at };
  const isGenerated = (subject === 'uuid' || subject === 'now') && !isDeclared(subject, at, place);
  return isGenerated ? { kind: 'call', name: subject, args: [], at } : readOf(subject, at, place);
}

export function expressionValue(node: ScalarNode, start: number, end: number, place: Place): Expr {
  const locate = (offset: number, length: number): Span => spanWithin(node, start + offset, length);
  const expr = parseExpression(node.text.slice(start, end), locate, place.lowering.diagnostics);
  if (!expr) return unreadable(locate(0, end - start));
  const parts = allExpressions(expr);
  for (const part of parts) {
    const name = part.kind === 'literal' ? /^\{([\w-]+)\}$/.exec(String(part.value))?.[1] : undefined;
    if (name && isDeclared(name, node.span, place))
      place.lowering.report(messages.holeInExpression(name), part.at ?? node.span);
  }
  const mistaken = parts.flatMap(scalarOperands).filter(isPlaceholder);
  for (const table of mistaken)
    place.lowering.report(messages.holeAsOperand(describe(table.entries[0]?.value ?? table)), table.at ?? node.span);
  if (mistaken.length > 0) return unreadable(locate(0, end - start));
  for (const part of parts)
    if (part.kind === 'variable') Object.assign(part, readOf(part.name, part.at ?? node.span, place));
  return expr;
}

/** The operands that no table could be. */
function scalarOperands(expr: Expr): Expr[] {
  if (expr.kind === 'unary') return expr.operator === 'typeof' ? [] : [expr.operand];
  if (expr.kind === 'conditional') return [expr.test];
  if (expr.kind === 'call') return expr.name === 'range' || expr.name === 'Number' ? expr.args : [];
  if (expr.kind !== 'binary' || expr.operator === '??' || expr.operator === 'in') return [];
  const sides = [expr.left, expr.right];
  const isEquality = expr.operator === '===' || expr.operator === '!==';
  return isEquality && !sides.some(({ kind }) => kind === 'literal') ? [] : sides;
}

/** `{name}`, which to TypeScript is short for `{ name: name }`. */
function isPlaceholder(expr: Expr): expr is ExprOf<'table'> {
  const value = expr.kind === 'table' && expr.entries.length === 1 ? expr.entries[0]?.value : undefined;
  return value?.kind === 'variable' && expr.at?.length === value.name.length + 2;
}

/** The variable that a token names, when it is `{name}` and no more. */
export const plainName = (token: TemplatePart | undefined): string | undefined =>
  token?.is === 'hole' && token.modifiers.length === 0 && token.argument === undefined
    ? canonicalName(token.subject)
    : undefined;
