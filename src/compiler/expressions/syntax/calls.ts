import type { ts } from 'ts-morph';
import type { Expr, ExprNode } from '../../../program/index.ts';
import { badRegex, impureExpression } from '../../diagnostics/catalogue/expressions.ts';
import { regexFault } from '../../regex-fault.ts';
import {
  functionFault,
  isFunction,
  isRegexMethod,
  methodFault,
  NAMESPACES,
  takesFunction,
  takesRegex,
} from '../language/vocabulary.ts';
import { convertArrow } from './arrows.ts';
import { chaining, is, type SyntaxReader } from './reader.ts';

export function convertCall(node: ts.CallExpression, reader: SyntaxReader): ExprNode {
  const callee = node.expression;
  if (node.typeArguments) return reader.refuse(node, impureExpression('a type', 'leave out the `<…>`'));
  const name = functionName(callee, reader);
  if ((name === 'hostname' || name === 'os') && node.arguments.length === 0) return { kind: 'builtin', name };
  if (name) {
    if (!isFunction(name)) return reader.refuse(callee, functionFault(name));
    return { kind: 'call', name, args: node.arguments.map((arg) => reader.read(arg)) };
  }
  if (is<ts.PropertyAccessExpression>(callee, 'PropertyAccessExpression')) return method(node, callee, reader);
  const arrow = is<ts.ParenthesizedExpression>(callee, 'ParenthesizedExpression') && callee.expression;
  if (arrow && is<ts.ArrowFunction>(arrow, 'ArrowFunction')) return convertLet(node, arrow, reader);
  return reader.refuse(callee, impureExpression('a call of anything but a named function or method'));
}

/** `(name => body)(value)` */
function convertLet(node: ts.CallExpression, callee: ts.ArrowFunction, reader: SyntaxReader): ExprNode {
  const [argument, ...others] = node.arguments;
  if (!argument || others.length > 0 || callee.parameters.length !== 1 || is(argument, 'SpreadElement')) {
    const help = 'name one value at a time: `(a => (b => a + b)(2))(1)`';
    return reader.refuse(node, impureExpression('a function that is called with other than one value', help));
  }
  const arrow = convertArrow(callee, reader);
  if (arrow.kind !== 'arrow') return arrow;
  return { kind: 'let', name: `${arrow.parameters[0]}`, value: reader.read(argument), body: arrow.body };
}

/** `Math.max` and `scc.host`. */
export function namespacedName(node: ts.Node, reader: SyntaxReader): string | undefined {
  if (!is<ts.PropertyAccessExpression>(node, 'PropertyAccessExpression')) return undefined;
  const { expression: space, name } = node;
  return reader.isGlobal(space) && NAMESPACES.has(reader.name(space))
    ? `${reader.name(space)}.${reader.name(name)}`
    : undefined;
}

const functionName = (node: ts.Node, reader: SyntaxReader): string | undefined =>
  reader.isGlobal(node) ? reader.name(node) : namespacedName(node, reader);

function method(node: ts.CallExpression, callee: ts.PropertyAccessExpression, reader: SyntaxReader): ExprNode {
  const name = reader.name(callee.name);
  const object = (isRegexMethod(name) && regex(callee.expression, reader)) || reader.read(callee.expression);
  const fault = methodFault(name);
  if (fault) return reader.refuse(callee.name, fault);
  const args = node.arguments.map(
    (arg, index) =>
      (takesFunction(name, index) && callback(arg, name, reader)) ||
      (takesRegex(name, index) && regex(arg, reader)) ||
      reader.read(arg),
  );
  return { kind: 'method', object, name, args, ...chaining(node) };
}

function callback(node: ts.Node, method: string, reader: SyntaxReader): Expr | undefined {
  if (is<ts.ArrowFunction>(node, 'ArrowFunction')) return convertArrow(node, reader);
  const name = functionName(node, reader);
  // In `text.replace("x", dir)`, `dir` is a variable.
  if (!name || !isFunction(name) || method.startsWith('replace')) return undefined;
  const at = reader.at(node);
  // `.filter(Boolean)` drops what is empty, and must not stumble over a line that says "no".
  const called = name === 'Boolean' && method === 'filter' ? 'truthy' : name;
  const body: Expr = { kind: 'call', name: called, args: [{ kind: 'parameter', name: 'item', at }], at };
  return { kind: 'arrow', parameters: ['item'], body, at };
}

function regex(node: ts.Node, reader: SyntaxReader): Expr | undefined {
  if (!is<ts.RegularExpressionLiteral>(node, 'RegularExpressionLiteral')) return undefined;
  const close = node.text.lastIndexOf('/');
  const [pattern, flags] = [node.text.slice(1, close), node.text.slice(close + 1)];
  // Node 18, on which bundles run, lacks the newer flags.
  if (/[^gimsuy]/.test(flags)) return reader.refuse(node, badRegex(`\`${flags}\` are not its flags`));
  const fault = regexFault(() => new RegExp(pattern, flags));
  return fault ? reader.refuse(node, badRegex(fault)) : { kind: 'regex', pattern, flags, at: reader.at(node) };
}
