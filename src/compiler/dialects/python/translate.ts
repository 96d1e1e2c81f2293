import type { CallArguments, ForClause, JinjaTree, JinjaTreeOf } from '../../../jinja/syntax/tree.ts';
import type { Expr } from '../../../program/index.ts';
import { floatText } from '../../../values/python/types.ts';
import { plainLiteral } from '../../expressions/syntax/plain.ts';
import * as build from '../kit/expr.ts';
import { mistake, unsupported } from '../kit/faults.ts';
import { attributeOf, translateCall } from './calls.ts';
import { formatted } from './format.ts';
import { translatedOrInterpreted } from './interpreted.ts';
import { applyFilter } from './library/filters.ts';
import { operate, signed } from './library/operators.ts';
import { applyTest } from './library/tests.ts';
import { functionOf, guarding, type PythonScope } from './scope.ts';
import {
  call,
  choice,
  code,
  infix,
  list,
  literal,
  method,
  type PythonValue,
  python,
  table,
  withKind,
} from './values/code.ts';
import { ANY, FLOAT, INT, listOf, tupleOf } from './values/kinds.ts';
import { itemOf, itemsOf, negated, sliceOf, truth } from './values/operations.ts';

/** A Python or Jinja expression as a native one. */
export function translate(tree: JinjaTree, scope: PythonScope): PythonValue {
  const of = (part: JinjaTree): PythonValue => translate(part, scope);
  const special = scope.read?.(tree, scope);
  if (special) return special;
  switch (tree.is) {
    case 'literal':
      return literal(tree.value);
    case 'number':
      return numberCode(tree.text);
    case 'name':
      return scope.locals?.get(tree.name) ?? scope.lookUp(tree.name, scope.guarded?.has(tree.name) ?? false);
    case 'attribute':
      return attributeOf(tree, scope);
    case 'index':
      return subscript(of(tree.of), of(tree.key), scope);
    case 'slice':
      return sliceOf(
        of(tree.of),
        tree.bounds.map((bound) => bound && of(bound)),
      );
    case 'call':
      return translateCall(tree, scope);
    case 'filter': {
      const subject = translate(tree.of, ['default', 'd'].includes(tree.name) ? guarding(scope, tree.of) : scope);
      const given = translateGiven(tree, scope);
      return translatedOrInterpreted(tree.is, tree.name, subject, given, () => applyFilter(tree.name, subject, given));
    }
    case 'test': {
      const [subject, given] = [translate(tree.of, guarding(scope, tree.of)), translateGiven(tree, scope)];
      return translatedOrInterpreted(tree.is, tree.name, subject, given, () =>
        applyTest(tree.name, subject, given.args),
      );
    }
    case 'unary':
      return tree.operator === 'not' ? condition(tree, scope) : signed(tree.operator, of(tree.of));
    case 'binary':
      return ['and', 'or'].includes(tree.operator) ? shortCircuit(tree, scope) : binary(tree, scope);
    case 'choice': {
      const inner = guarding(scope, tree.test);
      return choice(
        condition(tree.test, scope),
        translate(tree.yes, inner),
        tree.no ? translate(tree.no, inner) : literal(''),
      );
    }
    case 'dict':
      return dictionary(tree, scope);
    case 'comprehension':
      return collected(tree.into, comprehension(tree.item, tree.clauses, scope));
    case 'formatted':
      return formatted(tree.parts, of);
    case 'lambda':
      return unsupported('`lambda` other than as a `key`, or in `map` and `filter`,', 'write a comprehension');
    case 'list':
    case 'tuple':
    case 'set':
      return collected(tree.is, list(tree.items.map(of)));
    default:
      return unsupported('statement here', 'write it out, with `if`, `for` and `set`');
  }
}

/** Whether it is true, as Python sees it. */
export function condition(tree: JinjaTree, outer: PythonScope): PythonValue {
  const scope = guarding(outer, tree);
  if (tree.is === 'unary' && tree.operator === 'not') return negated(condition(tree.of, scope));
  if (tree.is !== 'binary' || !['and', 'or'].includes(tree.operator)) return truth(translate(tree, scope));
  return infix(condition(tree.left, scope), tree.operator === 'and' ? '&&' : '||', condition(tree.right, scope));
}

export const translateGiven = ({ args, named }: CallArguments, scope: PythonScope): CallArguments<PythonValue> => ({
  args: args.map((arg) => translate(arg, scope)),
  named: new Map([...named].map(([name, value]) => [name, translate(value, scope)])),
});

/** In Python a key that a dict lacks is an error only when it is read, and a test may come first. */
function subscript(value: PythonValue, key: PythonValue, { language }: PythonScope): PythonValue {
  const mayLack = language === 'python' && value.kind.fields?.has(`${key.constant}`) === false;
  return mayLack ? python('item', value.kind.of ?? ANY, value, key) : itemOf(value, key);
}

function numberCode(text: string): PythonValue {
  const number = Number(text);
  if (!Number.isFinite(number)) mistake(`the number ${text} cannot be held`, 'write a smaller one');
  // A native literal would print it as a whole number.
  if (number >= 1e16 && /^[^x]*[.e]/i.test(text)) return python('float', FLOAT, spelled(text));
  if (/^[^x]*[.e]/i.test(text)) return code(spelled(floatText(number)), FLOAT);
  return Number.isSafeInteger(number) ? literal(number) : code(spelled(text), INT);
}

/** A number that keeps its digits, as `1.0` or a long id does. */
const spelled = (text: string): Expr => plainLiteral(text) ?? build.literal(Number(text));

function binary(tree: JinjaTreeOf<'binary'>, outer: PythonScope): PythonValue {
  const scope = guarding(outer, tree);
  const right = translate(tree.right, scope);
  // To `%`, a tuple is several values and a list is one.
  const isOneList = tree.operator === '%' && right.kind.is === 'list' && !right.kind.parts;
  return operate(tree.operator, translate(tree.left, scope), isOneList ? list([right]) : right);
}

/** `a or b` gives one of the two, not true or false. */
function shortCircuit(tree: JinjaTreeOf<'binary'>, outer: PythonScope): PythonValue {
  const scope = guarding(outer, tree.left);
  const [left, right] = [translate(tree.left, scope), translate(tree.right, scope)];
  if (left.kind.is === 'bool' && right.kind.is === 'bool') return condition(tree, scope);
  return tree.operator === 'or' ? choice(truth(left), left, right) : choice(truth(left), right, left);
}

function dictionary({ entries }: JinjaTreeOf<'dict'>, scope: PythonScope): PythonValue {
  const pairs = entries.map(([key, value]) => [key && translate(key, scope), translate(value, scope)] as const);
  if (pairs.every(([key]) => key?.constant !== undefined))
    return table(pairs.map(([key, value]) => [`${key?.constant}`, value]));
  const computed = build.table(pairs.map(([key, { expr }]) => (key ? [key.expr, expr] : [build.spread(expr)])));
  return code(computed, { is: 'dict' });
}

function collected(into: string, items: PythonValue): PythonValue {
  if (into === 'tuple')
    return { ...withKind(items, tupleOf(items.items?.map(({ kind }) => kind) ?? [])), items: items.items };
  if (into === 'set') return python('unique', items.kind, items);
  return into === 'dict' ? call('Object.fromEntries', { is: 'dict', of: items.kind.of?.parts?.[1] }, items) : items;
}

/** The items that a clause goes through, less those that fail its tests. */
export function filteredItems({ names, over, tests }: ForClause, scope: PythonScope): PythonValue {
  return tests.reduce(
    (items, test) => {
      const { callback } = functionOf(names, items.kind.of ?? ANY, scope, (inner) => condition(test, inner));
      return method(items, 'filter', items.kind, callback);
    },
    itemsOf(translate(over, scope)),
  );
}

export function comprehension(item: JinjaTree, [clause, ...rest]: ForClause[], scope: PythonScope): PythonValue {
  if (!clause) return translate(item, scope);
  const items = filteredItems(clause, scope);
  if (rest.length === 0 && item.is === 'name' && `${clause.names}` === item.name) return items;
  const body = (inner: PythonScope): PythonValue => comprehension(item, rest, inner);
  const { callback, result } = functionOf(clause.names, items.kind.of ?? ANY, scope, body);
  return rest.length > 0
    ? method(items, 'flatMap', result.kind, callback)
    : method(items, 'map', listOf(result.kind), callback);
}
