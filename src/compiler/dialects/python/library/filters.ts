import type { CallArguments } from '../../../../jinja/syntax/tree.ts';
import { TITLE_WORD } from '../../../../values/python/text.ts';
import { URL_MARKS } from '../../kit/url.ts';
import {
  arrow,
  call,
  choice,
  field,
  infix,
  list,
  literal,
  method,
  overItems,
  type PythonValue,
  pattern,
  prefix,
  python,
  table,
} from '../values/code.ts';
import { ANY, common, FLOAT, INT, listOf, STR } from '../values/kinds.ts';
import { itemOf, itemsOf, joined, lengthOf, negated, sliceOf, text, truth } from '../values/operations.ts';
import { reversed, sorted, sum, toFloat } from './functions.ts';
import { applyMethod, entriesIn, pythonHelper } from './methods.ts';
import { extreme, operate } from './operators.ts';
import { binderFor, givenArguments, isOn, type Translations, writtenText } from './signature.ts';
import { applyTest } from './tests.ts';

const viaMethod =
  (name: string) =>
  (value: PythonValue, ...args: (PythonValue | undefined)[]): PythonValue =>
    applyMethod(name, { args: givenArguments(...args), named: new Map() }, text(value));

/** `attribute='a.b'` */
const attributeIn = (item: PythonValue, path?: PythonValue): PythonValue =>
  (path
    ? (typeof path.constant === 'number' ? `${path.constant}` : writtenText(path, '`attribute`')).split('.')
    : []
  ).reduce((value, key) => itemOf(value, literal(/^\d+$/.test(key) ? Number(key) : key)), item);

const attributes = (value: PythonValue, path?: PythonValue): PythonValue =>
  path ? overItems(itemsOf(value), 'map', (item) => attributeIn(item, path)) : itemsOf(value);

/** Jinja orders text without regard to case, unless told otherwise. */
function keysOf(value: PythonValue, isExact?: PythonValue, path?: PythonValue): PythonValue | undefined {
  const keys = attributes(value, path);
  const { is } = keys.kind.of ?? ANY;
  if (isOn(isExact) || (is !== 'str' && is !== 'any')) return path && keys;
  const lower = (key: PythonValue): PythonValue => method(key, 'toLowerCase', STR);
  return overItems(keys, 'map', (key) =>
    is === 'str' ? lower(key) : choice(infix(prefix('typeof', key), '===', 'string'), lower(key), key),
  );
}

function fallBack(value: PythonValue, fallback = literal(''), whenFalse?: PythonValue): PythonValue {
  if (isOn(whenFalse)) return choice(truth(value), value, fallback);
  const kept = infix(value.bare ?? value, '??', fallback, common([value.kind, fallback.kind]));
  return { ...kept, isSpelled: value.bare?.isSpelled && ['str', 'int'].includes(fallback.kind.is) };
}

function join(value: PythonValue, separator = literal(''), path?: PythonValue): PythonValue {
  const items = attributes(value, path);
  const isPlain = ['str', 'int'].includes(items.kind.of?.is ?? '');
  return method(isPlain ? items : overItems(items, 'map', text), 'join', STR, separator);
}

function map(value: PythonValue, { args: [name, ...args], named }: CallArguments<PythonValue>): PythonValue {
  const fallback = named.get('default');
  const each = (item: PythonValue): PythonValue => {
    if (name) return applyFilter(writtenText(name, 'filter name'), item, { args, named });
    const found = attributeIn(item, named.get('attribute'));
    return fallback ? fallBack(found, fallback) : found;
  };
  return overItems(itemsOf(value), 'map', each, [...args, ...named.values()]);
}

const select =
  (keeps: boolean, byAttribute: boolean) =>
  (value: PythonValue, { args: all }: CallArguments<PythonValue>): PythonValue => {
    const [name, ...args] = all.slice(Number(byAttribute));
    const passes = (item: PythonValue): PythonValue => {
      const subject = byAttribute ? attributeIn(item, all[0]) : item;
      const result = name ? applyTest(writtenText(name, 'test name'), subject, args) : truth(subject);
      return keeps ? result : negated(result);
    };
    return overItems(itemsOf(value), 'filter', passes, args);
  };

function round(value: PythonValue, digits = literal(0), way = literal('common')): PythonValue {
  const name = writtenText(way, '`method`');
  if (name === 'common') return python('round', value.kind, value, digits);
  const scale = operate('**', literal(10), digits);
  return operate('/', call(name === 'ceil' ? 'Math.ceil' : 'Math.floor', INT, operate('*', value, scale)), scale);
}

function indent(value: PythonValue, width = literal(4), first?: PythonValue, blank?: PythonValue): PythonValue {
  const margin = width.kind.is === 'str' ? width : method(literal(' '), 'repeat', STR, width);
  const breaks = pattern(isOn(blank) ? /\n/g : /\n(?=.)/g);
  const rest = method(text(value), 'replace', STR, breaks, infix(literal('\n'), '+', margin));
  return isOn(first) ? joined([margin, rest]) : rest;
}

function unique(value: PythonValue, isExact?: PythonValue, path?: PythonValue): PythonValue {
  const [items, keys] = [itemsOf(value), keysOf(value, isExact, path)];
  if (!keys) return python('unique', items.kind, items);
  const pairs = python('zip', listOf(), keys, items);
  const isFirst = arrow([['key'], 'at', 'all'], (key, at, all) => {
    const hasKey = arrow([['other']], (other) => infix(other, '===', key));
    return infix(method(all, 'findIndex', INT, hasKey), '===', at);
  });
  const itemOfPair = arrow(['pair'], (pair) => field(pair, 1));
  return method(method(pairs, 'filter', listOf(), isFirst), 'map', items.kind, itemOfPair);
}

function dictsort(value: PythonValue, isExact?: PythonValue, by = literal('key'), reverse?: PythonValue): PythonValue {
  const entries = entriesIn(value);
  return sorted(entries, keysOf(entries, isExact, literal(Number(writtenText(by, '`by`') === 'value'))), reverse);
}

const best = (name: string) => (value: PythonValue, isExact?: PythonValue, path?: PythonValue) =>
  extreme(name, itemsOf(value), keysOf(value, isExact, path));

const CAPITALIZE = arrow(['word'], (word) => python('capitalize', STR, word));

const FILTERS: Translations = {
  'default|d default_value? boolean?': fallBack,
  string: text,
  safe: (value: PythonValue) => value,
  'int default?': (value: PythonValue, fallback = literal(0)) =>
    python('int', common([INT, fallback.kind]), value, fallback),
  'float default?': (value: PythonValue, fallback = toFloat(literal(0))) =>
    python('float', common([FLOAT, fallback.kind]), value, fallback),
  abs: (value: PythonValue) => python('abs', value.kind, value),
  'round precision? method?': round,
  upper: viaMethod('upper'),
  lower: viaMethod('lower'),
  capitalize: viaMethod('capitalize'),
  title: (value: PythonValue) => method(text(value), 'replace', STR, pattern(TITLE_WORD), CAPITALIZE),
  'trim chars?': viaMethod('strip'),
  'replace old new count?': viaMethod('replace'),
  'center width?': (value: PythonValue, width = literal(80)) => pythonHelper('center')(text(value), width),
  'indent width? first? blank?': indent,
  'truncate length? killwords? end? leeway?': (
    value: PythonValue,
    length = literal(255),
    kills = literal(false),
    end = literal('...'),
    leeway = literal(5),
  ) => python('truncate', STR, value, length, kills, end, leeway),
  wordcount: (value: PythonValue) =>
    field(method(text(value), 'matchAll', ANY, pattern(/[\p{L}\d_]+/gu)), 'length', INT),
  'format *': (value: PythonValue, { args, named }: CallArguments<PythonValue>) =>
    operate('%', text(value), named.size > 0 ? table([...named]) : list(args)),
  urlencode: (value: PythonValue) =>
    [...URL_MARKS, ['%2F', '/']].reduce(
      (escaped, [from, to]) => method(escaped, 'replaceAll', STR, literal(from), literal(to)),
      call('encodeURIComponent', STR, value),
    ),
  'tojson indent?': (value: PythonValue, width?: PythonValue) => pythonHelper('dumps')(value, literal(true), width),
  'length|count': lengthOf,
  list: itemsOf,
  first: (value: PythonValue) => itemOf(itemsOf(value), literal(0)),
  last: (value: PythonValue) => itemOf(itemsOf(value), literal(-1)),
  reverse: (value: PythonValue) =>
    value.kind.is === 'list' ? reversed(value) : sliceOf(value, [undefined, undefined, literal(-1)]),
  'join d? attribute?': join,
  'sort reverse? case_sensitive? attribute?': (
    value: PythonValue,
    reverse?: PythonValue,
    isExact?: PythonValue,
    path?: PythonValue,
  ) => sorted(itemsOf(value), keysOf(value, isExact, path), reverse),
  'min case_sensitive? attribute?': best('min'),
  'max case_sensitive? attribute?': best('max'),
  'sum attribute? start?': (value: PythonValue, path?: PythonValue, start?: PythonValue) =>
    sum(attributes(value, path), start),
  'unique case_sensitive? attribute?': unique,
  'batch linecount': (value: PythonValue, size: PythonValue) =>
    overItems(
      call('range', listOf(INT), 0, lengthOf(value), size),
      'map',
      (at) => sliceOf(itemsOf(value), [at, infix(at, '+', size, INT)]),
      [value, size],
    ),
  'map *': map,
  'select *': select(true, false),
  'reject *': select(false, false),
  'selectattr *': select(true, true),
  'rejectattr *': select(false, true),
  'attr name': itemOf,
  items: entriesIn,
  'dictsort case_sensitive? by? reverse?': dictsort,
};

const apply = binderFor(FILTERS, (name) => `filter \`${name}\``);

/** Jinja's `value | NAME(…)`. */
export const applyFilter = (name: string, value: PythonValue, given: CallArguments<PythonValue>): PythonValue =>
  apply(name, given, value);
