import type { ts } from 'ts-morph';
import { is } from '../../../expressions/syntax/reader.ts';
import { arrow, call, list, member, method, parameter, table } from '../../kit/expr.ts';
import { choice, orNull, tableOf } from '../values/combine.ts';
import { asList, asNumber, asTable, asText, lengthOf } from '../values/convert.ts';
import { binary, conditional, spread } from '../values/trees.ts';
import { constant, type GoValue, typed } from '../values/value.ts';
import { type JavaScriptContext, nameOf, refuseCode, sourceOf } from './context.ts';
import { valueOfNode } from './expressions.ts';
import { operate } from './operators.ts';

/** The list that `list.sort(…)` or `list.reverse()` changes in place. Our own methods only give a copy. */
export const reorderedBy = (node: ts.Node, context: JavaScriptContext): ts.Expression | undefined =>
  is<ts.CallExpression>(node, 'CallExpression') && /^[\w$.]+\.(sort|reverse)$/.test(sourceOf(node.expression, context))
    ? (node.expression as ts.PropertyAccessExpression).expression
    : undefined;

/** Applies `x = …`, `x += …`, `x++`, `x.field = …`, `x.push(…)` and `x.sort(…)`. False for anything else. */
export function applyChange(node: ts.Expression, context: JavaScriptContext): boolean {
  const value = (part: ts.Node): GoValue => valueOfNode(part, context);
  if (is<ts.CallExpression>(node, 'CallExpression') && sourceOf(node.expression, context).endsWith('.push')) {
    const target = (node.expression as ts.PropertyAccessExpression).expression;
    assign(
      target,
      typed.list(list([spread(asList(value(target))), ...node.arguments.map(value).map(orNull)])),
      context,
    );
    return true;
  }
  const reordered = reorderedBy(node, context);
  if (reordered) {
    assign(reordered, value(node), context);
    return true;
  }
  if (is<ts.PostfixUnaryExpression>(node, 'PostfixUnaryExpression')) {
    const sign = sourceOf(node, context).endsWith('+') ? '+' : '-';
    assign(node.operand, typed.number(binary(asNumber(value(node.operand)), sign, 1)), context);
    return true;
  }
  if (!is<ts.BinaryExpression>(node, 'BinaryExpression')) return false;
  const operator = /^([-+*/]?)=$/.exec(sourceOf(node.operatorToken, context))?.[1];
  if (operator === undefined) return false;
  assign(node.left, (operator && operate(operator, value(node.left), value(node.right))) || value(node.right), context);
  return true;
}

function assign(target: ts.Expression, value: GoValue, context: JavaScriptContext): void {
  const written = is(target, 'Identifier') ? nameOf(target) : sourceOf(target, context);
  if (context.names.has(written)) {
    // Inside a function it could be a variable from outside, whose change would be lost.
    const current = valueOfNode(target, context);
    const isShared = [...context.names].some(
      ([name, term]) => name !== written && term === current && /table|list/.test(current.kind),
    );
    if (isShared || context.outerNames?.get(written) === current) refuseCode(target, context);
    context.names.set(written, value);
    return;
  }
  const isField = is<ts.PropertyAccessExpression>(target, 'PropertyAccessExpression');
  if (!isField && !is(target, 'ElementAccessExpression')) refuseCode(target, context);
  const { expression, argumentExpression } = target as ts.ElementAccessExpression;
  const owner = valueOfNode(expression, context);
  const key = isField ? constant(nameOf(target.name)) : valueOfNode(argumentExpression, context);
  const changed =
    isField && owner.entries
      ? tableOf(new Map(owner.entries).set(nameOf(target.name), value))
      : withEntry(owner, key, value);
  assign(expression, changed, context);
}

/** A list stays a list, also where only the run knows that it is one. */
function withEntry(owner: GoValue, key: GoValue, value: GoValue): GoValue {
  if (owner.kind === 'list') return withItem(owner, asNumber(key), value);
  const changedTable = typed.table(table([[spread(asTable(owner))], [asText(key), orNull(value)]]));
  if (owner.kind !== 'any' || key.kind !== 'number') return changedTable;
  return choice(typed.boolean(call('Array.isArray', orNull(owner))), withItem(owner, key, value), changedTable);
}

/** A position past the end makes the list longer. */
function withItem(owner: GoValue, position: GoValue, value: GoValue): GoValue {
  const items = asList(owner);
  const length = call('Math.max', lengthOf(items), binary(position, '+', 1));
  const isNew = binary(parameter('_place'), '===', position);
  const item = conditional(isNew, orNull(value), binary(member(items, parameter('_place')), '??', null));
  return typed.list(method(call('range', length), 'map', arrow(['_place'], item)));
}
