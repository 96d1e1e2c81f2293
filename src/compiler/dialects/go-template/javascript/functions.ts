import type { Expr } from '../../../../program/index.ts';
import { call, method, table } from '../../kit/expr.ts';
import { distinct } from '../functions/collections.ts';
import { matches } from '../functions/patterns.ts';
import { orNull } from '../values/combine.ts';
import { includes } from '../values/compare.ts';
import { asList, asNumber, asTable, asText, lengthOf } from '../values/convert.ts';
import { binary, functionAsArrow, spread } from '../values/trees.ts';
import { truthy } from '../values/truth.ts';
import { type GoValue, MISSING, typed } from '../values/value.ts';

export const isSpread = ({ expr }: GoValue): boolean => expr.kind === 'spread';

const total = (items: GoValue): Expr => call('sum', method(asList(items), 'map', functionAsArrow('Number')));

/** JavaScript's own functions, and the helpers that OrchStep adds. */
export const SCRIPT_FUNCTIONS: Record<string, (first: GoValue, ...rest: GoValue[]) => GoValue> = {
  len: lengthOf,
  contains: (whole, part = MISSING) => includes(whole, part),
  matches: (pattern, text = MISSING) => matches(pattern, text),
  Number: asNumber,
  String: asText,
  Boolean: truthy,
  parseInt: (text, ...base) => typed.number(call('parseInt', asText(text), ...base)),
  parseFloat: (text) => typed.number(call('parseFloat', asText(text))),
  encodeURIComponent: (text) => typed.text(call('encodeURIComponent', asText(text))),
  decodeURIComponent: (text) => typed.text(call('decodeURIComponent', asText(text))),
  'JSON.parse': (text) =>
    text.kind === 'table' || text.kind === 'list' ? text : typed.maybe(call('parseJson', asText(text))),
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
  'utils.avg': (items) => typed.number(binary(total(items), '/', lengthOf(asList(items)))),
  'utils.min': (items) => typed.number(call('Math.min', spread(asList(items)))),
  'utils.max': (items) => typed.number(call('Math.max', spread(asList(items)))),
  'utils.unique': distinct,
  'utils.flatten': (items) => typed.list(method(asList(items), 'flat')),
};
