import type { ts } from 'ts-morph';
import type { Expr } from '../../../../program/index.ts';
import { own } from '../../../../values/operators.ts';
import {
  isFunction,
  isRegexMethod,
  methodFault,
  PREDICATES,
  takesFunction,
  takesRegex,
} from '../../../expressions/language/vocabulary.ts';
import { is } from '../../../expressions/syntax/reader.ts';
import { arrow, call, method, parameter } from '../../kit/expr.ts';
import { writtenText } from '../functions/patterns.ts';
import { orNull } from '../values/combine.ts';
import { equals, includes } from '../values/compare.ts';
import { asList, asNumber, asText } from '../values/convert.ts';
import type { GoShape } from '../values/shape.ts';
import { fieldOfTerm, type GoTerm, itemOfTerm, wholeValue } from '../values/term.ts';
import { functionAsArrow } from '../values/trees.ts';
import { truthy } from '../values/truth.ts';
import { type GoValue, MISSING, typed, withShape } from '../values/value.ts';
import { type JavaScriptContext, nameOf, refuseCode, sourceOf, spanOf } from './context.ts';
import { termOf, valueOfNode } from './expressions.ts';
import { isSpread, SCRIPT_FUNCTIONS } from './functions.ts';
import { regexIn } from './regex.ts';
import { bind, resultOf } from './statements.ts';

const OF_TEXT =
  /^(trim|to(Upper|Lower)Case|pad|replace|repeat|substring|charAt|(starts|ends)With|split|match|search|localeCompare|char)/;
const KEEPS_KIND = /^(slice|concat|filter|sort|toSorted|reverse|toReversed)$/;

export function valueOfCall(node: ts.CallExpression, context: JavaScriptContext): GoValue {
  const name = sourceOf(node.expression, context);
  const values = (): GoValue[] => node.arguments.map((argument) => valueOfNode(argument, context));
  const known = own(SCRIPT_FUNCTIONS, name);
  if (known || name === 'exists' || name === 'get') {
    const [first = MISSING, ...rest] = values();
    if (known) return known(first, ...rest);
    const found = atPath(writtenText(first, 'path'), node, context);
    return name === 'get' ? found : equals(found, MISSING, '!==');
  }
  if (name.startsWith('Math.') && isFunction(name))
    return typed.number(call(name, ...values().map((value) => (isSpread(value) ? value : asNumber(value)))));
  if (name.startsWith('Math.') || !is<ts.PropertyAccessExpression>(node.expression, 'PropertyAccessExpression'))
    return refuseCode(node, context);
  return valueOfMethod(node, node.expression, context);
}

function atPath(path: string, node: ts.Node, context: JavaScriptContext): GoValue {
  const use = { at: spanOf(node, context), guarded: true };
  const keys = path.match(/[^.[\]]+/g) ?? [];
  return wholeValue(
    keys.reduce<GoTerm>((term, key) => fieldOfTerm(term, key, use), context.scope.root),
    use,
  );
}

function valueOfMethod(
  node: ts.CallExpression,
  callee: ts.PropertyAccessExpression,
  context: JavaScriptContext,
): GoValue {
  const name = nameOf(callee.name);
  const use = { at: spanOf(node, context) };
  const object = termOf(callee.expression, context);
  const pattern = isRegexMethod(name) && regexIn(object);
  const self = pattern ? typed.any(pattern) : wholeValue(object, { at: spanOf(callee.expression, context) });
  const args = node.arguments.map((argument, at) => {
    const each = takesFunction(name, at) && callback(argument, self, name, context);
    if (each) return typed.any(each);
    const term = termOf(argument, context);
    const searched = takesRegex(name, at) && regexIn(term);
    return searched ? typed.any(searched) : wholeValue(term, { at: spanOf(argument, context) });
  });
  const [first = MISSING] = args;
  if (name === 'hasOwnProperty') return equals(wholeValue(itemOfTerm(self, first, use), use), MISSING, '!==');
  if (methodFault(name)) return refuseCode(node, context);
  if (name === 'includes' && args.length === 1) return includes(self, first);
  if (name === 'toString' && args.length === 0) return asText(self);
  if (name === 'test' || name === 'exec')
    return (name === 'test' ? typed.boolean : typed.maybe)(method(self, name, asText(first)));
  const isText = self.kind === 'text' || OF_TEXT.test(name);
  const subject = /^to(Fixed|String)$/.test(name) ? asNumber(self) : isText ? asText(self) : asList(self);
  return withShape(resultShape(name, isText ? subject : self), method(subject, name, ...args.map(orNull)));
}

function resultShape(name: string, { kind, item }: GoValue): GoShape {
  if (/^(some|every|includes|(starts|ends)With)$/.test(name)) return { kind: 'boolean' };
  if (/[iI]ndex|^search|Code|Compare/.test(name)) return { kind: 'number' };
  if (KEEPS_KIND.test(name)) return { kind: kind === 'any' && !/slice|concat/.test(name) ? 'list' : kind, item };
  if (name === 'split') return { kind: 'list', item: { kind: 'text' } };
  if (/^(map|flat|flatMap|entries|matchAll)$/.test(name)) return { kind: 'list' };
  return /^(find|findLast|at|match|reduce|reduceRight)$/.test(name) ? { kind: 'any', maybe: true } : { kind: 'text' };
}

function callback(node: ts.Node, self: GoValue, name: string, outer: JavaScriptContext): Expr | undefined {
  const written = sourceOf(node, outer);
  // `.filter(Boolean)` drops what is empty, and must not stumble over a line that says "no".
  if (written === 'Boolean' && name === 'filter') return functionAsArrow('truthy', written);
  // In a converted file, a bare name given to `replace` would be read as a variable.
  if (/^(Number|String|Boolean)$/.test(written))
    return functionAsArrow(written, name.startsWith('replace') ? '' : written);
  if (!is<ts.ArrowFunction>(node, 'ArrowFunction') && !is<ts.FunctionExpression>(node, 'FunctionExpression'))
    return undefined;
  const { parameters, body } = node as ts.ArrowFunction;
  const context = { ...outer, names: new Map(outer.names), outerNames: outer.names, depth: outer.depth + 1 };
  const names = parameters.map(({ name: target }, at) => {
    // In a converted file, the `_` keeps a parameter from hiding a variable of the workflow.
    const ours = `_${is(target, 'Identifier') ? nameOf(target).replaceAll('$', '_') : `entry${at}`}${outer.depth || ''}`;
    const isItem = /sort/i.test(name) || at === (name.startsWith('reduce') ? 1 : 0);
    bind(target, withShape((isItem && self.item) || { kind: 'any' }, parameter(ours)), context);
    return ours;
  });
  const result = is<ts.Block>(body, 'Block') ? resultOf(body.statements, context) : valueOfNode(body, context);
  return arrow(names, PREDICATES.has(name) ? truthy(result) : /sort/i.test(name) ? asNumber(result) : orNull(result));
}
