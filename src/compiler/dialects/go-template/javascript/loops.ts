import type { ts } from 'ts-morph';
import { is } from '../../../expressions/syntax/reader.ts';
import { typescript } from '../../../expressions/typescript.ts';
import { arrow, call, member, method, parameter } from '../../kit/expr.ts';
import { orNull, tableOf } from '../values/combine.ts';
import { asList, asNumber, asTable } from '../values/convert.ts';
import type { GoShape } from '../values/shape.ts';
import { wholeValue } from '../values/term.ts';
import { binary } from '../values/trees.ts';
import { type GoValue, MISSING, typed, withShape } from '../values/value.ts';
import { reorderedBy } from './changes.ts';
import { type JavaScriptContext, refuseCode, sourceOf, spanOf } from './context.ts';
import { valueOfNode } from './expressions.ts';
import { bind, declaredIn, resultOf, type StatementsEnding } from './statements.ts';

interface ScriptLoop {
  items: GoValue;
  /** The names or patterns for the item and, if there is one, its index. */
  targets: ts.BindingName[];
  body: ts.Node;
  onReturn: StatementsEnding['onReturn'];
}

function loopOf(node: ts.Statement, context: JavaScriptContext): ScriptLoop | undefined {
  const value = (part: ts.Node): GoValue => valueOfNode(part, context);
  if (is<ts.ExpressionStatement>(node, 'ExpressionStatement')) {
    const { expression: callee, arguments: [each] = [] } = node.expression as ts.CallExpression;
    if (!each || !sourceOf(callee, context).endsWith('.forEach') || !('parameters' in each)) return undefined;
    const { parameters, body } = each as ts.ArrowFunction;
    return {
      items: asList(value((callee as ts.PropertyAccessExpression).expression)),
      targets: parameters.map(({ name }) => name),
      body,
      onReturn: 'continue',
    };
  }
  const {
    initializer,
    expression,
    condition,
    incrementor,
    statement: body,
  } = node as ts.ForStatement & Pick<ts.ForOfStatement, 'expression'>;
  const [counter, other] = (initializer as ts.VariableDeclarationList | undefined)?.declarations ?? [];
  if (!counter || other) return undefined;
  const over = (items: GoValue): ScriptLoop => ({ items, targets: [counter.name], body, onReturn: 'refuse' });
  if (is(node, 'ForOfStatement')) return over(asList(value(expression)));
  if (is(node, 'ForInStatement')) return over(typed.texts(call('Object.keys', asTable(value(expression)))));
  if (!condition || !incrementor || !counter.initializer || !is<ts.BinaryExpression>(condition, 'BinaryExpression'))
    return undefined;
  const [name, comparison] = [sourceOf(counter.name, context), sourceOf(condition.operatorToken, context)];
  const isCounting =
    sourceOf(condition.left, context) === name &&
    /^<=?$/.test(comparison) &&
    sourceOf(incrementor, context) === `${name}++`;
  const changed = changedIn(body, context);
  if (
    !isCounting ||
    changed.has(name) ||
    sourceOf(condition.right, context)
      .split(/\W+/)
      .some((word) => changed.has(word))
  )
    return undefined;
  const end = asNumber(value(condition.right));
  return over(
    typed.numbers(call('range', asNumber(value(counter.initializer)), comparison === '<' ? end : binary(end, '+', 1))),
  );
}

/** The variables that the code assigns to, or pushes onto. */
function changedIn(node: ts.Node, context: JavaScriptContext, found = new Set<string>()): Set<string> {
  const source = sourceOf(node, context);
  const isAssignment =
    is<ts.BinaryExpression>(node, 'BinaryExpression') && /^[-+*/]?=$/.test(sourceOf(node.operatorToken, context));
  const isPush = is<ts.CallExpression>(node, 'CallExpression') && sourceOf(node.expression, context).endsWith('.push');
  const isReordering = is<ts.ExpressionStatement>(node, 'ExpressionStatement') && reorderedBy(node.expression, context);
  if (isAssignment || isPush || isReordering || is(node, 'PostfixUnaryExpression')) {
    const [path = '', name = ''] = /^([\w$]*)(?:\.[\w$]+)?/.exec(source) ?? [];
    found.add(context.names.has(path) ? path : name);
  }
  typescript().forEachChild(node, (child) => void changedIn(child, context, found));
  return found;
}

/** A loop becomes a `reduce` over the variables that it changes. False if the statement is no such loop. */
export function applyLoop(node: ts.Statement, outer: JavaScriptContext): boolean {
  const loop = loopOf(node, outer);
  if (!loop) return false;
  const { items, targets, body, onReturn } = loop;
  const use = { at: spanOf(node, outer) };
  const own = is<ts.Block>(body, 'Block') ? declaredIn(body) : [];
  const changed = [...changedIn(body, outer)].filter((name) => !own.includes(name));
  // A change to anything but a variable of this function, such as a field of the item, would be lost.
  if (targets.length > 2 || changed.some((name) => !outer.names.has(name) || outer.outerNames?.has(name)))
    refuseCode(node, outer);
  const state = ({ names }: JavaScriptContext): GoValue =>
    tableOf(new Map(changed.map((name) => [name, wholeValue(names.get(name) ?? MISSING, use)])));
  const start = state(outer);
  const shapeOf = (name: string): GoShape => ({
    kind: start.entries?.get(name)?.kind ?? 'any',
    maybe: start.entries?.get(name)?.maybe,
  });
  const context = { ...outer, names: new Map(outer.names), depth: outer.depth + 1 };
  const [total = '', item = '', index = ''] = ['_state', '_each', '_position'].map(
    (name) => `${name}${outer.depth || ''}`,
  );
  for (const name of changed) context.names.set(name, withShape(shapeOf(name), member(parameter(total), name)));
  for (const [at, target] of targets.entries())
    bind(
      target,
      at === 0 ? withShape(items.item ?? { kind: 'any' }, parameter(item)) : typed.number(parameter(index)),
      context,
    );
  const statement =
    body.kind >= typescript().SyntaxKind.Block
      ? body
      : { ...body, kind: typescript().SyntaxKind.ExpressionStatement, expression: body };
  const next = resultOf(is<ts.Block>(body, 'Block') ? body.statements : [statement as ts.Statement], context, {
    value: state,
    onReturn,
  });
  const end = method(items, 'reduce', arrow([total, item, index].slice(0, targets.length + 1), orNull(next)), start);
  for (const name of changed) outer.names.set(name, withShape(shapeOf(name), member(end, name)));
  return true;
}
