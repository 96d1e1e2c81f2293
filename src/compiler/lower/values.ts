import type { TemplatePart } from '../../files/documents/node.ts';
import { entriesOf, type ListNode, type Node, type ScalarNode } from '../../files/documents/node.ts';
import type { Expr, Span } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import type { Value } from '../../values/value.ts';
import type { Expectation } from '../check/contracts.ts';
import { badValue } from '../diagnostics/catalogue/steps.ts';
import { mixedExpression } from '../diagnostics/catalogue/templates.ts';
import type { Place } from './context.ts';
import { expressionValue, literal, tokenValue, unreadable } from './templates/holes.ts';
import { tokenize } from './templates/tokens.ts';

/** Text, unless the tokens are one `${{ }}`, which keeps its type. */
export function joinTokens(
  node: ScalarNode,
  tokens: TemplatePart[],
  valueOfToken: (token: TemplatePart) => Expr,
): Expr {
  if (tokens.every(({ is }) => is === 'text'))
    return literal(tokens.map(({ start, end }) => node.text.slice(start, end)).join(''), node.span);
  const [only] = tokens;
  if (tokens.length === 1 && only?.is === 'expression') return valueOfToken(only);
  return { kind: 'text', parts: tokens.map(valueOfToken), at: node.span };
}

const template = (node: ScalarNode, place: Place): Expr =>
  joinTokens(node, tokenize(node, place), (token) => tokenValue(node, token, place));

/** A scalar used as text, which keeps its spelling. */
export const lowerText = (node: ScalarNode, place: Place): Expr => place.lowering.expect(template(node, place), 'text');

export const lowerWords = ({ items, span }: ListNode<ScalarNode>, place: Place): Expr => ({
  kind: 'list',
  items: items.map((item) => lowerText(item, place)),
  at: span,
});

/** A value of any type; its strings are templates. */
export function lowerData(node: Node, place: Place): Expr {
  const at = node.span;
  if (node.kind === 'list') return { kind: 'list', items: node.items.map((item) => lowerData(item, place)), at };
  if (node.kind === 'table') {
    const entries = entriesOf(node).map(({ key, keySpan, node }) => ({
      key: literal(key, keySpan),
      value: lowerData(node, place),
    }));
    return { kind: 'table', entries, at };
  }
  if (typeof node.value === 'string') return template(node, place);
  const isRespelt = node.value !== null && String(node.value) !== node.text;
  return { kind: 'literal', value: node.value, spelling: isRespelt ? node.text : undefined, at };
}

/** For a field that wants a value, not text: there a lone `{name}` is the variable itself. */
export function lowerTyped(node: Node, place: Place, expected: Expectation): Expr {
  const expr = lowerData(node, place);
  const [only] = expr.kind === 'text' && expr.parts.length === 1 ? expr.parts : [];
  return place.lowering.expect(only ?? expr, expected);
}

/** What is printed or written: a number or a boolean keeps its spelling, and a list or a table stays data. */
export const lowerOutput = (node: Node, place: Place): Expr =>
  node.kind === 'scalar' && typeof node.value !== 'string' ? lowerText(node, place) : lowerTyped(node, place, 'any');

/** `when`, `until`, `for_each` and `assert`, which need no `${{ }}`. */
export function lowerExpression(node: Node, place: Place, field: string, expected: Expectation): Expr {
  if (node.kind !== 'scalar' || typeof node.value !== 'string') return lowerTyped(node, place, expected);
  const { lowering } = place;
  const isWrapped = node.text.includes('${{') || node.parts?.some(({ is }) => is === 'expression');
  if (!isWrapped && !/^\s*\{[\w:-]+\}\s*$/.test(node.text))
    return lowering.expect(expressionValue(node, 0, node.text.length, place), expected);
  const tokens = tokenize(node, place).filter(
    ({ is, start, end }) => is !== 'text' || node.text.slice(start, end).trim(),
  );
  const [only] = tokens;
  if (only && tokens.length === 1 && (isWrapped || only.is === 'hole'))
    return lowering.expect(tokenValue(node, only, place), expected);
  lowering.report(mixedExpression(field), node.span);
  return unreadable(node.span);
}

/** A count, a duration or the like. When it is written out, `convert` judges it now, as it would in the run. */
export function lowerOption(
  node: ScalarNode | undefined,
  place: Place,
  what: string,
  convert: (value: Value, what: string) => unknown,
  expected: Expectation = 'quantity',
): Expr | undefined {
  if (!node) return undefined;
  const expr = lowerTyped(node, place, expected);
  if (expr.kind === 'literal') checkNow(() => convert(expr.value, `\`${what}\``), node.span, place);
  return expr;
}

/** Reports the fault that a run-time check finds in a value that is known now. */
export function checkNow<T>(check: () => T, at: Span, { lowering }: Place): T | undefined {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    return lowering.report(badValue(error.message, error.help), at);
  }
}
