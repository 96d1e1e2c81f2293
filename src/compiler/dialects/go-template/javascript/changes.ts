import type { ts } from 'ts-morph';
import { is } from '../../../expressions/syntax/reader.ts';
import { withinLimit } from '../evaluate.ts';
import { type Code, js, orNull, tableOf } from '../values/code.ts';
import { asList, asNumber, asTable, asText } from '../values/convert.ts';
import { beyondExpressions, type Context, nameOf, sourceOf } from './context.ts';
import { valueOfNode } from './expressions.ts';
import { operate } from './operators.ts';

/** The list that `list.sort(…)` or `list.reverse()` changes in place. Our own methods only give a copy. */
export const reorderedBy = (node: ts.Node, context: Context): ts.Expression | undefined =>
  is<ts.CallExpression>(node, 'CallExpression') && /^[\w$.]+\.(sort|reverse)$/.test(sourceOf(node.expression, context))
    ? (node.expression as ts.PropertyAccessExpression).expression
    : undefined;

/** Follows `x = …`, `x += …`, `x++`, `x.field = …`, `x.push(…)` and `x.sort(…)`. False for anything else. */
export function change(node: ts.Expression, context: Context): boolean {
  const value = (part: ts.Node): Code => valueOfNode(part, context);
  if (is<ts.CallExpression>(node, 'CallExpression') && sourceOf(node.expression, context).endsWith('.push')) {
    const list = (node.expression as ts.PropertyAccessExpression).expression;
    assign(list, js.list`[...${asList(value(list))}, ${node.arguments.map(value).map(orNull)}]`, context);
    return true;
  }
  const reordered = reorderedBy(node, context);
  if (reordered) {
    assign(reordered, value(node), context);
    return true;
  }
  if (is<ts.PostfixUnaryExpression>(node, 'PostfixUnaryExpression')) {
    assign(node.operand, js.number`${asNumber(value(node.operand))} ${sourceOf(node, context).slice(-1)} 1`, context);
    return true;
  }
  if (!is<ts.BinaryExpression>(node, 'BinaryExpression')) return false;
  const operator = /^([-+*/]?)=$/.exec(sourceOf(node.operatorToken, context))?.[1];
  if (operator === undefined) return false;
  assign(node.left, (operator && operate(operator, value(node.left), value(node.right))) || value(node.right), context);
  return true;
}

function assign(target: ts.Expression, value: Code, context: Context): void {
  if (is(target, 'Identifier') && context.names.has(nameOf(target))) {
    // Inside a function it could be a variable from outside, whose change would be lost.
    const current = valueOfNode(target, context);
    const isShared = [...context.names].some(
      ([name, term]) => name !== nameOf(target) && term === current && /table|list/.test(current.kind),
    );
    if (isShared || context.outerNames?.get(nameOf(target)) === current) beyondExpressions(target, context);
    context.names.set(nameOf(target), withinLimit(value));
    return;
  }
  const isField = is<ts.PropertyAccessExpression>(target, 'PropertyAccessExpression');
  if (!isField && !is(target, 'ElementAccessExpression')) beyondExpressions(target, context);
  const { expression, argumentExpression } = target as ts.ElementAccessExpression;
  const table = valueOfNode(expression, context);
  if (isField && table.entries)
    assign(expression, tableOf(new Map(table.entries).set(nameOf(target.name), value)), context);
  else {
    const key = isField ? JSON.stringify(nameOf(target.name)) : asText(valueOfNode(argumentExpression, context));
    assign(expression, js.table`{ ...${asTable(table)}, [${key}]: ${orNull(value)} }`, context);
  }
}
