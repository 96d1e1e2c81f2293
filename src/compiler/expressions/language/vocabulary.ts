import type { Message } from '../../../values/message.ts';
import { LIST_METHODS, NUMBER_METHODS, REGEX_METHODS, TEXT_METHODS } from '../../../values/methods.ts';
import { nearest } from '../../../values/nearest.ts';
import { own } from '../../../values/operators.ts';
import { mutatingMethod, unknownFunction, unknownMethod } from '../../diagnostics/catalogue/expressions.ts';
import { FUNCTION_SIGNATURES } from './signatures.ts';

/** How deep the parts of an expression may be nested. */
export const MAX_DEPTH = 200;

export const NAMESPACES = new Set(['Math', 'Object', 'Array', 'Number', 'JSON', 'Date', 'Python', 'Jinja', 'scc']);

export const CONSTANTS: Record<string, number> = { 'Math.PI': Math.PI, 'Math.E': Math.E };

/** Methods whose function gives true or false. */
export const PREDICATES = new Set(['filter', 'find', 'findIndex', 'findLast', 'findLastIndex', 'some', 'every']);

const WALKS = new Set([...PREDICATES, 'map', 'flatMap', 'reduce', 'reduceRight', 'sort', 'toSorted']);
const REPLACES = new Set(['replace', 'replaceAll']);
const SEARCHES = new Set([...REPLACES, 'split', 'search', 'match', 'matchAll']);

export const takesFunction = (method: string, index: number): boolean =>
  index === 0 ? WALKS.has(method) : index === 1 && REPLACES.has(method);

export const takesRegex = (method: string, index: number): boolean => index === 0 && SEARCHES.has(method);

export const isFunction = (name: string): boolean => FUNCTION_SIGNATURES.has(name);

export const isRegexMethod = (name: string): boolean => Object.hasOwn(REGEX_METHODS, name);

const METHODS = new Set([TEXT_METHODS, LIST_METHODS, NUMBER_METHODS, REGEX_METHODS].flatMap(Object.keys));

/** What people who come from JavaScript, Python, Jinja or GitHub Actions reach for. */
const FUNCTION_HINTS: Record<string, string> = {
  'JSON.parse': 'parseJson(text)',
  'JSON.stringify': 'toJson(value)',
  fromJSON: 'parseJson(text)',
  'Date.now': 'now("epoch_ms")',
  'Math.random': 'uuid()',
  'Object.assign': '{ ...a, ...b }',
  'Array.from': 'range(count)',
  len: 'x.length',
  int: 'Number(x)',
  float: 'Number(x)',
  str: 'String(x)',
  min: 'Math.min(a, b)',
  max: 'Math.max(a, b)',
  contains: 'x.includes(item)',
};

const METHOD_HINTS: Record<string, string> = {
  upper: 'toUpperCase',
  lower: 'toLowerCase',
  strip: 'trim',
  contains: 'includes',
  substr: 'slice',
  forEach: 'map',
  length: 'x.length',
  keys: 'Object.keys(x)',
  values: 'Object.values(x)',
  items: 'Object.entries(x)',
  hasOwnProperty: 'key in x',
};

const MUTATORS: Record<string, string> = {
  push: '[...list, item]',
  append: '[...list, item]',
  unshift: '[item, ...list]',
  pop: 'list.slice(0, -1)',
  shift: 'list.slice(1)',
  splice: 'list.filter((item, index) => index !== 2)',
  fill: 'list.map(() => item)',
};

export const functionFault = (name: string): Message =>
  unknownFunction(name, own(FUNCTION_HINTS, name) ?? nearest(name, FUNCTION_SIGNATURES.keys()));

export function methodFault(name: string): Message | undefined {
  if (METHODS.has(name)) return undefined;
  const instead = own(MUTATORS, name);
  if (instead) return mutatingMethod(name, instead);
  const near = own(METHOD_HINTS, name) ?? (isFunction(name) ? `${name}(x)` : nearest(name, METHODS));
  return unknownMethod(name, near);
}
