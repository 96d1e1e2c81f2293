import type { ts } from 'ts-morph';
import { is } from '../../../expressions/syntax/reader.ts';
import { limited } from '../evaluate.ts';
import { type Code, choice, js, MISSING, passed, tableOf } from '../values/code.ts';
import { asList, asTable, asText } from '../values/convert.ts';
import { member, type Term } from '../values/term.ts';
import { beyondExpressions, type Context, nameOf, sourceOf, spanOf } from './context.ts';
import { termOf, valueOfNode } from './expressions.ts';
import { operate, truthy } from './operators.ts';

/** What statements return, as one expression: each variable is replaced by its value, and each `if` is a choice. */
export function resultOf(statements: readonly ts.Statement[], context: Context, isTest = false): Code {
  for (const [at, statement] of statements.entries()) {
    const rest = statements.slice(at + 1);
    if (is<ts.ReturnStatement>(statement, 'ReturnStatement'))
      return statement.expression ? valueOfNode(statement.expression, context) : MISSING;
    if (is<ts.Block>(statement, 'Block')) return resultOf([...statement.statements, ...rest], context);
    if (is<ts.IfStatement>(statement, 'IfStatement')) {
      const branch = (taken?: ts.Statement): Code =>
        resultOf(taken ? [taken, ...rest] : rest, { ...context, names: new Map(context.names) });
      return limited(
        choice(
          truthy(valueOfNode(statement.expression, context, true)),
          branch(statement.thenStatement),
          branch(statement.elseStatement),
        ),
      );
    }
    if (is<ts.VariableStatement>(statement, 'VariableStatement')) {
      for (const { name, initializer } of statement.declarationList.declarations)
        bind(name, initializer ? termOf(initializer, context) : MISSING, context);
    } else if (!is<ts.ExpressionStatement>(statement, 'ExpressionStatement')) beyondExpressions(statement, context);
    else if (!change(statement.expression, context))
      return rest.length === 0
        ? valueOfNode(statement.expression, context, isTest)
        : beyondExpressions(statement, context);
  }
  return MISSING;
}

export function bind(pattern: ts.BindingName, value: Term, context: Context): void {
  if (is<ts.Identifier>(pattern, 'Identifier')) {
    context.names.set(nameOf(pattern), value);
    return;
  }
  for (const [at, element] of pattern.elements.entries()) {
    if (!is<ts.BindingElement>(element, 'BindingElement')) continue;
    if (element.initializer || element.dotDotDotToken) beyondExpressions(element, context);
    const key = is(pattern, 'ArrayBindingPattern') ? String(at) : nameOf(element.propertyName ?? element.name);
    bind(element.name, member(value, key, { at: spanOf(element, context) }), context);
  }
}

/** Follows `x = …`, `x += …`, `x.field = …` and `x.push(…)`. False for anything else. */
function change(node: ts.Expression, context: Context): boolean {
  const value = (part: ts.Node): Code => valueOfNode(part, context);
  if (is<ts.CallExpression>(node, 'CallExpression') && sourceOf(node.expression, context).endsWith('.push')) {
    const list = (node.expression as ts.PropertyAccessExpression).expression;
    assign(list, js.list`[...${asList(value(list))}, ${node.arguments.map(value).map(passed)}]`, context);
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
    context.names.set(nameOf(target), limited(value));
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
    assign(expression, js.table`{ ...${asTable(table)}, [${key}]: ${passed(value)} }`, context);
  }
}
