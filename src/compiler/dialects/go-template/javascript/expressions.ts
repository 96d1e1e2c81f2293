import type { ts } from 'ts-morph';
import { is } from '../../../expressions/syntax/reader.ts';
import { list, literal, table, unary } from '../../kit/expr.ts';
import { blaming, unsupported } from '../../kit/faults.ts';
import { writtenAs } from '../../kit/spelling.ts';
import { choice, listOf, not, orNull, tableOf } from '../values/combine.ts';
import { asList, asNumber, asTable, asText, joined, lengthOf } from '../values/convert.ts';
import { fieldOfTerm, type GoTerm, itemOfTerm, wholeValue } from '../values/term.ts';
import { spread } from '../values/trees.ts';
import { truthy } from '../values/truth.ts';
import { constant, type GoValue, MISSING, typed } from '../values/value.ts';
import { valueOfCall } from './calls.ts';
import { type JavaScriptContext, nameOf, refuseCode, sourceOf, spanOf } from './context.ts';
import { isSpread } from './functions.ts';
import { operate } from './operators.ts';
import { scriptRegex } from './regex.ts';

const WORDS = new Map<string, GoValue>([
  ['true', constant(true)],
  ['false', constant(false)],
  ['null', MISSING],
  ['undefined', MISSING],
  ['Math.PI', typed.number(writtenAs('Math.PI', literal(Math.PI)))],
]);

const DEEPEST = 200;
let nesting = 0;

export const valueOfNode = (node: ts.Node, context: JavaScriptContext, guarded = false): GoValue =>
  wholeValue(termOf(node, context, guarded), { at: spanOf(node, context), guarded });

export function termOf(node: ts.Node, context: JavaScriptContext, guarded = false): GoTerm {
  const at = spanOf(node, context);
  try {
    if (++nesting > DEEPEST)
      unsupported(`expression nested more than ${DEEPEST} deep`, 'spread it over several steps', at);
    return blaming(
      () => at,
      () =>
        WORDS.get(sourceOf(node, context)) ??
        writtenValue(node, context) ??
        access(node, context, guarded) ??
        operation(node, context, guarded) ??
        refuseCode(node, context),
    );
  } finally {
    nesting--;
  }
}

const withHoles = (text: string, { holes }: JavaScriptContext): GoValue =>
  joined(text.split(/(\$hole\d+\$)/).map((part) => holes.get(part) ?? constant(part)));

function writtenValue(node: ts.Node, context: JavaScriptContext): GoTerm | undefined {
  if (is<ts.StringLiteral>(node, 'StringLiteral')) return withHoles(node.text, context);
  if (is<ts.NoSubstitutionTemplateLiteral>(node, 'NoSubstitutionTemplateLiteral')) return withHoles(node.text, context);
  if (is<ts.NumericLiteral>(node, 'NumericLiteral')) return constant(Number(node.text));
  if (is<ts.RegularExpressionLiteral>(node, 'RegularExpressionLiteral') && !node.text.includes('$hole'))
    return scriptRegex(node.text);
  if (is<ts.TemplateExpression>(node, 'TemplateExpression')) {
    const rest = node.templateSpans.flatMap((span) => [
      valueOfNode(span.expression, context),
      withHoles(span.literal.text, context),
    ]);
    return joined([withHoles(node.head.text, context), ...rest]);
  }
  if (is<ts.ObjectLiteralExpression>(node, 'ObjectLiteralExpression')) return writtenTable(node, context);
  if (!is<ts.ArrayLiteralExpression>(node, 'ArrayLiteralExpression')) return undefined;
  const items = node.elements.map((item) => valueOfNode(item, context));
  return items.some(isSpread) ? typed.list(list(items.map(orNull))) : listOf(items);
}

function writtenTable({ properties }: ts.ObjectLiteralExpression, context: JavaScriptContext): GoValue {
  const entries = properties.map((property): [GoValue | undefined, GoValue] => {
    if (is<ts.SpreadAssignment>(property, 'SpreadAssignment'))
      return [undefined, valueOfNode(property.expression, context)];
    if (is<ts.ShorthandPropertyAssignment>(property, 'ShorthandPropertyAssignment'))
      return [constant(nameOf(property.name)), valueOfNode(property.name, context)];
    if (!is<ts.PropertyAssignment>(property, 'PropertyAssignment')) return refuseCode(property, context);
    const { name, initializer } = property;
    const key = is(name, 'Identifier')
      ? constant(nameOf(name))
      : valueOfNode((name as ts.ComputedPropertyName).expression ?? name, context);
    return [asText(key), valueOfNode(initializer, context)];
  });
  if (entries.every(([key]) => key?.constant !== undefined))
    return tableOf(new Map(entries.map(([key, value]) => [String(key?.constant), value])));
  return typed.table(table(entries.map(([key, value]) => (key ? [key, orNull(value)] : [spread(asTable(value))]))));
}

function access(node: ts.Node, context: JavaScriptContext, guarded: boolean): GoTerm | undefined {
  const use = { at: spanOf(node, context), guarded };
  if (is<ts.ParenthesizedExpression>(node, 'ParenthesizedExpression')) return termOf(node.expression, context, guarded);
  if (is<ts.ElementAccessExpression>(node, 'ElementAccessExpression'))
    return itemOfTerm(termOf(node.expression, context, guarded), valueOfNode(node.argumentExpression, context), use);
  if (is<ts.PropertyAccessExpression>(node, 'PropertyAccessExpression')) {
    const assignable = context.names.get(sourceOf(node, context));
    if (assignable) return assignable;
    const [object, key] = [termOf(node.expression, context, guarded || !!node.questionDotToken), nameOf(node.name)];
    if (key !== 'length' || 'get' in object || object.kind === 'table') return fieldOfTerm(object, key, use);
    return object.kind === 'any' ? lengthOf(asList(object)) : lengthOf(object);
  }
  if (!is(node, 'Identifier')) return undefined;
  const name = nameOf(node);
  if (name.includes('$hole')) return context.holes.get(name) ?? withHoles(name, context);
  return (
    context.names.get(name) ??
    context.scope.bare(name, use) ??
    (context.scope.wordsAreText
      ? constant(name)
      : unsupported(`name \`${name}\``, 'check its spelling; text goes in quotes'))
  );
}

function operation(node: ts.Node, context: JavaScriptContext, guarded: boolean): GoValue | undefined {
  const value = (operand: ts.Node, isGuard = false): GoValue => valueOfNode(operand, context, guarded || isGuard);
  if (is<ts.CallExpression>(node, 'CallExpression')) return valueOfCall(node, context);
  if (is<ts.SpreadElement>(node, 'SpreadElement')) return typed.any(spread(asList(value(node.expression))));
  if (is<ts.TypeOfExpression>(node, 'TypeOfExpression'))
    return typed.text(unary('typeof', orNull(value(node.expression, true))));
  if (is<ts.ConditionalExpression>(node, 'ConditionalExpression'))
    return choice(truthy(value(node.condition, true)), value(node.whenTrue), value(node.whenFalse));
  if (is<ts.PrefixUnaryExpression>(node, 'PrefixUnaryExpression')) {
    const sign = context.source.slice(node.pos, node.operand.pos).trim();
    if (sign === '!') return not(truthy(value(node.operand, true)));
    if (sign === '-') return typed.number(unary('-', asNumber(value(node.operand))));
    return sign === '+' ? asNumber(value(node.operand)) : undefined;
  }
  if (!is<ts.BinaryExpression>(node, 'BinaryExpression')) return undefined;
  const operator = sourceOf(node.operatorToken, context);
  const isGuard = ['||', '??', '&&'].includes(operator) || /^(null|undefined)$/.test(sourceOf(node.right, context));
  const operand = (side: ts.Node, guards: boolean): GoValue => valueOfNode(side, context, guards);
  return operate(operator, operand(node.left, isGuard), operand(node.right, guarded && isGuard));
}
