import type { Expr } from '../../../../program/index.ts';
import { call, method, optionalMember, table } from '../../kit/expr.ts';
import { distinct } from '../functions/collections.ts';
import { matches } from '../functions/patterns.ts';
import { choice, orNull } from '../values/combine.ts';
import { equals, includes } from '../values/compare.ts';
import { asList, asNumber, asTable, asText, lengthOf } from '../values/convert.ts';
import { binary, functionAsArrow, spread, withParameter } from '../values/trees.ts';
import { truthy } from '../values/truth.ts';
import { constant, type GoValue, MISSING, typed, withShape } from '../values/value.ts';

export const isSpread = ({ expr }: GoValue): boolean => expr.kind === 'spread';

const total = (items: GoValue): Expr => call('sum', method(asList(items), 'map', functionAsArrow('Number')));

const parsed = (text: GoValue): GoValue =>
  text.kind === 'table' || text.kind === 'list' ? text : typed.maybe(call('parseJson', asText(text)));

const json = (value: GoValue, isPretty = constant(false)): GoValue =>
  choice(truthy(isPretty), typed.text(call('toJson', orNull(value), 2)), typed.text(call('toJson', orNull(value))));

const average = (items: GoValue): GoValue => typed.number(binary(total(items), '/', lengthOf(asList(items))));

const itemAt = (items: GoValue, position: GoValue): GoValue =>
  withShape({ kind: 'any', ...items.item, maybe: true }, method(asList(items), 'at', asNumber(position)));

/** That field of each item, or else the items themselves. */
function plucked(items: GoValue, key?: GoValue): GoValue {
  if (!key) return asList(items);
  const fieldOf = withParameter('_owner', (owner) => binary(optionalMember(owner, asText(key)), '??', null));
  return typed.list(method(asList(items), 'map', fieldOf));
}

/** A method that tests the field of each item: against `wanted`, or else for its truth. */
function testing(name: string, items: GoValue, key?: GoValue, wanted?: GoValue): Expr {
  const test = (found: Expr): GoValue => (wanted ? equals(typed.maybe(found), wanted) : truthy(typed.maybe(found)));
  return method(plucked(items, key), name, withParameter('_found', test));
}

/** JavaScript's own functions, and the helpers that OrchStep adds. */
export const SCRIPT_FUNCTIONS: Record<string, (first: GoValue, ...rest: GoValue[]) => GoValue> = {
  len: lengthOf,
  contains: (whole, part = MISSING) => includes(whole, part),
  matches: (pattern, text = MISSING) => matches(pattern, text),
  first: (items) => itemAt(items, constant(0)),
  last: (items) => itemAt(items, constant(-1)),
  at: (items, position = MISSING) => itemAt(items, position),
  all: (items, key, wanted) => typed.boolean(testing('every', items, key, wanted)),
  any: (items, key, wanted) => typed.boolean(testing('some', items, key, wanted)),
  count: (items, key, wanted) => lengthOf(key ? typed.list(testing('filter', items, key, wanted)) : asList(items)),
  pluck: plucked,
  sum: (items, key) => typed.number(total(plucked(items, key))),
  avg: (items, key) => average(plucked(items, key)),
  Number: asNumber,
  String: asText,
  Boolean: truthy,
  parseInt: (text, ...base) => typed.number(call('parseInt', asText(text), ...base)),
  parseFloat: (text) => typed.number(call('parseFloat', asText(text))),
  encodeURIComponent: (text) => typed.text(call('encodeURIComponent', asText(text))),
  decodeURIComponent: (text) => typed.text(call('decodeURIComponent', asText(text))),
  'JSON.parse': parsed,
  'JSON.stringify': (value, _, ...indent) => typed.text(call('toJson', orNull(value), ...indent)),
  'Array.isArray': (value) => typed.boolean(call('Array.isArray', orNull(value))),
  'Number.isInteger': (value) => typed.boolean(call('Number.isInteger', orNull(value))),
  'Object.keys': (value) => typed.texts(call('Object.keys', asTable(value))),
  'Object.values': (value) => typed.list(call('Object.values', asTable(value))),
  'Object.entries': (value) => typed.list(call('Object.entries', asTable(value))),
  'Object.fromEntries': (pairs) => typed.table(call('Object.fromEntries', asList(pairs))),
  'Object.assign': (...tables) => typed.table(table(tables.map((each) => [spread(asTable(each))]))),
  'Date.now': () => typed.number(call('Number', call('now', 'epoch_ms'))),
  'new Date().toISOString': () => typed.text(call('now')),
  'utils.sum': (items) => typed.number(total(items)),
  'utils.avg': average,
  'utils.min': (items) => typed.number(call('Math.min', spread(asList(items)))),
  'utils.max': (items) => typed.number(call('Math.max', spread(asList(items)))),
  'utils.parseJSON': parsed,
  'utils.stringifyJSON': json,
  'utils.toJSON': json,
  'utils.toYAML': (value) => typed.text(call('toYaml', orNull(value))),
  'utils.trim': (text) => typed.text(method(asText(text), 'trim')),
  'utils.upper': (text) => typed.text(method(asText(text), 'toUpperCase')),
  'utils.lower': (text) => typed.text(method(asText(text), 'toLowerCase')),
  'utils.unique': distinct,
  'utils.flatten': (items) => typed.list(method(asList(items), 'flat')),
};
