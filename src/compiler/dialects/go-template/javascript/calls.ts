import type { ts } from 'ts-morph';
import { own } from '../../../../values/operators.ts';
import { is } from '../../../expressions/syntax/reader.ts';
import { methodFault, PREDICATES } from '../../../expressions/syntax/vocabulary.ts';
import { distinct } from '../functions/collections.ts';
import { matches, writtenText } from '../functions/patterns.ts';
import { arrow, type Code, js, MISSING, orNull, type Shape, variableOf, writerFor } from '../values/code.ts';
import { asList, asNumber, asTable, asText, equals, includes, lengthOf } from '../values/convert.ts';
import { codeOf, index, member, type Term } from '../values/term.ts';
import { beyondExpressions, type Context, nameOf, sourceOf, spanOf } from './context.ts';
import { valueOfNode } from './expressions.ts';
import { truthy } from './operators.ts';
import { bind, resultOf } from './statements.ts';

const total = (list: Code): Code => js.number`sum(${asList(list)}.map(Number))`;

/** JavaScript's own, and the helpers that OrchStep adds. */
const FUNCTIONS: Record<string, (first: Code, ...rest: Code[]) => Code> = {
  len: lengthOf,
  contains: (whole, part = MISSING) => includes(whole, part),
  matches: (pattern, text = MISSING) => matches(pattern, text),
  Number: asNumber,
  String: asText,
  Boolean: truthy,
  parseInt: (text, ...base) => js.number`parseInt(${[asText(text), ...base]})`,
  parseFloat: (text) => js.number`parseFloat(${asText(text)})`,
  encodeURIComponent: (text) => js.text`encodeURIComponent(${asText(text)})`,
  decodeURIComponent: (text) => js.text`decodeURIComponent(${asText(text)})`,
  'JSON.parse': (text) => (text.kind === 'table' || text.kind === 'list' ? text : js.maybe`parseJson(${asText(text)})`),
  'JSON.stringify': (value, _, ...indent) => js.text`toJson(${[orNull(value), ...indent]})`,
  'Array.isArray': (value) => js.boolean`Array.isArray(${orNull(value)})`,
  'Number.isInteger': (value) => js.boolean`Number.isInteger(${orNull(value)})`,
  'Object.keys': (table) => js.texts`Object.keys(${asTable(table)})`,
  'Object.values': (table) => js.list`Object.values(${asTable(table)})`,
  'Object.entries': (table) => js.list`Object.entries(${asTable(table)})`,
  'Object.fromEntries': (list) => js.table`Object.fromEntries(${asList(list)})`,
  'Object.assign': (...tables) => js.table`{ ${tables.map((table) => js.any`...${asTable(table)}`)} }`,
  'Date.now': () => js.number`Number(now("epoch_ms"))`,
  'new Date().toISOString': () => js.text`now()`,
  'utils.sum': total,
  'utils.avg': (list) => js.number`${total(list)} / ${lengthOf(asList(list))}`,
  'utils.min': (list) => js.number`Math.min(...${asList(list)})`,
  'utils.max': (list) => js.number`Math.max(...${asList(list)})`,
  'utils.unique': distinct,
  'utils.flatten': (list) => js.list`${asList(list)}.flat()`,
};

const OF_TEXT =
  /^(trim|to(Upper|Lower)Case|pad|replace|repeat|substring|charAt|(starts|ends)With|split|match|search|localeCompare|char)/;
const KEEPS_KIND = /^(slice|concat|filter|sort|toSorted|reverse|toReversed)$/;

export function call(node: ts.CallExpression, context: Context): Code {
  const name = sourceOf(node.expression, context);
  const values = (): Code[] => node.arguments.map((argument) => valueOfNode(argument, context));
  const known = own(FUNCTIONS, name);
  if (known || name === 'exists' || name === 'get') {
    const [first = MISSING, ...rest] = values();
    if (known) return known(first, ...rest);
    const found = atPath(writtenText(first, 'path'), node, context);
    return name === 'get' ? found : equals(found, MISSING, '!==');
  }
  if (/^Math\.(?!random)\w+$/.test(name))
    return js.number`${name}(${values().map((value) => (value.js.startsWith('...') ? value : asNumber(value)))})`;
  if (!is<ts.PropertyAccessExpression>(node.expression, 'PropertyAccessExpression'))
    return beyondExpressions(node, context);
  return method(node, valueOfNode(node.expression.expression, context), nameOf(node.expression.name), context);
}

function atPath(path: string, node: ts.Node, context: Context): Code {
  const use = { at: spanOf(node, context), guarded: true };
  const keys = path.match(/[^.[\]]+/g) ?? [];
  return codeOf(
    keys.reduce<Term>((term, key) => member(term, key, use), context.scope.root),
    use,
  );
}

function method(node: ts.CallExpression, self: Code, name: string, context: Context): Code {
  const args = node.arguments.map(
    (argument, at) =>
      (at === 0 || name.startsWith('replace') ? callback(argument, self, name, context) : undefined) ??
      valueOfNode(argument, context),
  );
  const [first = MISSING] = args;
  const use = { at: spanOf(node, context) };
  if (name === 'hasOwnProperty') return equals(codeOf(index(self, first, use), use), MISSING, '!==');
  if (methodFault(name)) return beyondExpressions(node, context);
  if (name === 'includes' && args.length === 1) return includes(self, first);
  if (name === 'toString' && args.length === 0) return asText(self);
  if (name === 'test' || name === 'exec')
    return (name === 'test' ? js.boolean : js.maybe)`${self}.${name}(${asText(first)})`;
  const isText = self.kind === 'text' || OF_TEXT.test(name);
  const subject = /^to(Fixed|String)$/.test(name) ? asNumber(self) : isText ? asText(self) : asList(self);
  return writerFor(resultShape(name, isText ? subject : self))`${subject}.${name}(${args.map(orNull)})`;
}

function resultShape(name: string, { kind, item }: Code): Shape {
  if (/^(some|every|includes|(starts|ends)With)$/.test(name)) return { kind: 'boolean' };
  if (/[iI]ndex|^search|Code|Compare/.test(name)) return { kind: 'number' };
  if (KEEPS_KIND.test(name)) return { kind: kind === 'any' && !/slice|concat/.test(name) ? 'list' : kind, item };
  if (name === 'split') return { kind: 'list', item: { kind: 'text' } };
  if (/^(map|flat|flatMap|entries|matchAll)$/.test(name)) return { kind: 'list' };
  return /^(find|findLast|at|match|reduce|reduceRight)$/.test(name) ? { kind: 'any', maybe: true } : { kind: 'text' };
}

function callback(node: ts.Node, self: Code, name: string, outer: Context): Code | undefined {
  const written = sourceOf(node, outer);
  if (/^(Number|String|Boolean)$/.test(written)) return js.any`${written}`;
  if (!is<ts.ArrowFunction>(node, 'ArrowFunction') && !is<ts.FunctionExpression>(node, 'FunctionExpression'))
    return undefined;
  const { parameters, body } = node as ts.ArrowFunction;
  const context = { ...outer, names: new Map(outer.names), outerNames: outer.names, depth: outer.depth + 1 };
  const names = parameters.map((parameter, at) => {
    // The mark keeps a parameter from hiding a variable of the workflow.
    const ours = `_${is(parameter.name, 'Identifier') ? nameOf(parameter.name).replaceAll('$', '_') : `entry${at}`}${outer.depth || ''}`;
    const isItem = /sort/i.test(name) || at === (name.startsWith('reduce') ? 1 : 0);
    bind(parameter.name, variableOf(ours, (isItem && self.item) || { kind: 'any' }), context);
    return ours;
  });
  const result = is<ts.Block>(body, 'Block') ? resultOf(body.statements, context) : valueOfNode(body, context);
  return arrow(names, PREDICATES.has(name) ? truthy(result) : /sort/i.test(name) ? asNumber(result) : result);
}
