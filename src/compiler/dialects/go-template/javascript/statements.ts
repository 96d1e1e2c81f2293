import type { ts } from 'ts-morph';
import { is } from '../../../expressions/syntax/reader.ts';
import { typescript } from '../../../expressions/typescript.ts';
import { choice } from '../values/combine.ts';
import { fieldOfTerm, type GoTerm, wholeValue } from '../values/term.ts';
import { truthy } from '../values/truth.ts';
import { type GoValue, MISSING } from '../values/value.ts';
import { applyChange, reorderedBy } from './changes.ts';
import { type JavaScriptContext, nameOf, refuseCode, sourceOf, spanOf } from './context.ts';
import { termOf, valueOfNode } from './expressions.ts';
import { applyLoop } from './loops.ts';

/** How a list of statements may end. */
export interface StatementsEnding {
  /** The value when the statements run out, or on `continue`. */
  value?(context: JavaScriptContext): GoValue;
  /** In the body of a loop, `return` is the same as `continue`, or cannot be translated. */
  onReturn?: 'continue' | 'refuse';
  /** The last statement may be a bare expression, which is then the result, unless it is `ignored`. */
  lastIs?: 'value' | 'test' | 'ignored';
}

const MOST_BRANCHINGS = 40;

/** What statements return, as one expression: each variable is replaced by its value, and each `if` is a choice. */
export function resultOf(
  statements: readonly ts.Statement[],
  context: JavaScriptContext,
  ending: StatementsEnding = {},
): GoValue {
  for (const [at, statement] of statements.entries()) {
    const rest = statements.slice(at + 1);
    if (is(statement, 'ContinueStatement') && ending.value) break;
    if (is<ts.ReturnStatement>(statement, 'ReturnStatement')) {
      if (ending.onReturn === 'refuse') refuseCode(statement, context);
      if (ending.onReturn) break;
      return statement.expression ? valueOfNode(statement.expression, context) : MISSING;
    }
    if (is<ts.Block>(statement, 'Block') && returnsOrContinues(statement))
      return resultOf([...statement.statements, ...rest], context, ending);
    if (is<ts.IfStatement>(statement, 'IfStatement') && returnsOrContinues(statement)) {
      if (context.branchings++ > MOST_BRANCHINGS) refuseCode(statement, context);
      const test = truthy(valueOfNode(statement.expression, context, true));
      const before = new Map(context.names);
      const yes = resultOf([statement.thenStatement, ...rest], context, ending);
      context.names = before;
      return choice(test, yes, resultOf([statement.elseStatement ?? [], rest].flat(), context, ending));
    }
    const last =
      rest.length === 0 && ending.lastIs && is<ts.ExpressionStatement>(statement, 'ExpressionStatement')
        ? statement.expression
        : undefined;
    // As the last statement, `list.sort()` gives the result.
    const isResult = last && ending.lastIs !== 'ignored';
    if (!(isResult && reorderedBy(last, context)) && applyStatement(statement, context)) continue;
    if (last && !isResult) break;
    return last ? valueOfNode(last, context, ending.lastIs === 'test') : refuseCode(statement, context);
  }
  return ending.value?.(context) ?? MISSING;
}

const returnsOrContinues = (node: ts.Node): boolean =>
  is(node, 'ReturnStatement') ||
  is(node, 'ContinueStatement') ||
  (!is(node, 'ArrowFunction') &&
    !is(node, 'FunctionExpression') &&
    !!typescript().forEachChild(node, returnsOrContinues));

/** Gives the variables the values that they have after the statement. False if it does something else. */
function applyStatement(statement: ts.Statement, context: JavaScriptContext): boolean {
  if (is<ts.VariableStatement>(statement, 'VariableStatement')) {
    for (const declaration of statement.declarationList.declarations) declare(declaration, context);
  } else if (is<ts.Block>(statement, 'Block')) {
    const hidden = declaredIn(statement).flatMap((name): [string, GoTerm][] =>
      context.names.has(name) ? [[name, context.names.get(name) ?? MISSING]] : [],
    );
    resultOf(statement.statements, context);
    for (const [name, term] of hidden) context.names.set(name, term);
  } else if (is<ts.IfStatement>(statement, 'IfStatement')) applyIf(statement, context);
  else
    return (
      applyLoop(statement, context) ||
      (is<ts.ExpressionStatement>(statement, 'ExpressionStatement') && applyChange(statement.expression, context))
    );
  return true;
}

function declare({ name, initializer }: ts.VariableDeclaration, context: JavaScriptContext): void {
  const value = initializer ? termOf(initializer, context) : MISSING;
  const reordered = initializer && reorderedBy(initializer, context);
  const original = reordered && sourceOf(reordered, context);
  if (original && context.names.has(original)) context.names.set(original, value);
  bind(name, value, context);
}

/** TypeScript's flags for `let` and `const`. */
const BLOCK_SCOPED = 3;

export const declaredIn = ({ statements }: ts.Block): string[] =>
  statements.flatMap((statement) =>
    is<ts.VariableStatement>(statement, 'VariableStatement') && statement.declarationList.flags & BLOCK_SCOPED
      ? statement.declarationList.declarations.flatMap(({ name }) => (is(name, 'Identifier') ? nameOf(name) : []))
      : [],
  );

function applyIf(statement: ts.IfStatement, context: JavaScriptContext): void {
  const test = truthy(valueOfNode(statement.expression, context, true));
  const after = (taken?: ts.Statement): Map<string, GoTerm> => {
    const inner = { ...context, names: new Map(context.names) };
    resultOf(taken ? [taken] : [], inner);
    return inner.names;
  };
  const [yes, no, use] = [
    after(statement.thenStatement),
    after(statement.elseStatement),
    { at: spanOf(statement, context) },
  ];
  for (const name of new Set([...yes.keys(), ...no.keys()])) {
    const [a = MISSING, b = MISSING] = [yes.get(name), no.get(name)];
    if (a !== b) context.names.set(name, choice(test, wholeValue(a, use), wholeValue(b, use)));
  }
}

export function bind(pattern: ts.BindingName, value: GoTerm, context: JavaScriptContext): void {
  if (is<ts.Identifier>(pattern, 'Identifier')) {
    context.names.set(nameOf(pattern), value);
    return;
  }
  for (const [at, element] of pattern.elements.entries()) {
    if (!is<ts.BindingElement>(element, 'BindingElement')) continue;
    if (element.initializer || element.dotDotDotToken) refuseCode(element, context);
    const key = is(pattern, 'ArrayBindingPattern') ? String(at) : nameOf(element.propertyName ?? element.name);
    bind(element.name, fieldOfTerm(value, key, { at: spanOf(element, context) }), context);
  }
}
