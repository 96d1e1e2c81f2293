import { contains } from '../values/compare.ts';
import { operate } from '../values/operators.ts';
import { str } from '../values/print.ts';
import { asText, defined, isTrue, itemsIn } from '../values/take.ts';
import { Callable, type JinjaValue, typeName, Undefined } from '../values/value.ts';
import { regexMatches, regexOf } from './regex.ts';
import { FunctionTable, type JinjaSignatures } from './signatures.ts';
import { isLower, isUpper } from './text-methods.ts';
import { isVersion } from './versions.ts';

const ofType =
  (...names: string[]) =>
  (value: JinjaValue): boolean =>
    names.includes(typeName(value));

const by = (operator: string) => (value: JinjaValue, other: JinjaValue) => operate(operator, value, other);

const leaves = (value: JinjaValue, divisor: JinjaValue, rest: bigint): JinjaValue =>
  operate('==', operate('%', value, divisor), rest);

const matching =
  (mode: string) =>
  (value: JinjaValue, pattern: JinjaValue = '', ignoresCase?: JinjaValue, isByLine?: JinjaValue): boolean =>
    regexMatches(str(value), regexOf(pattern, mode, ignoresCase, isByLine));

const holdsAll = (whole: JinjaValue, parts: JinjaValue): boolean =>
  itemsIn(parts).every((part) => contains(itemsIn(whole), part));

/** With `convert_bool`, a word such as "off" counts as the boolean that it names. */
function isTruthy(value: JinjaValue, converts?: JinjaValue): boolean {
  const namesFalse = typeof value === 'string' && /^(n|no|off|0|false|f)$/i.test(value.trim());
  return isTrue(value) && !(namesFalse && isTrue(converts));
}

/** Jinja's tests, and then Ansible's. */
export const TEST_SIGNATURES: JinjaSignatures<JinjaValue> = {
  defined: (value: JinjaValue) => !(value instanceof Undefined),
  undefined: (value: JinjaValue) => value instanceof Undefined,
  none: (value: JinjaValue) => value === null,
  true: (value: JinjaValue) => value === true,
  false: (value: JinjaValue) => value === false,
  'sameas other': (value: JinjaValue, other: JinjaValue) => value === other,
  string: ofType('str'),
  boolean: ofType('bool'),
  integer: ofType('int'),
  float: ofType('float'),
  number: ofType('int', 'float', 'bool'),
  mapping: ofType('dict'),
  sequence: ofType('list', 'tuple', 'str', 'dict'),
  iterable: (value: JinjaValue) => ofType('list', 'tuple', 'str', 'dict')(defined(value)),
  callable: (value: JinjaValue) => value instanceof Callable,
  odd: (value: JinjaValue) => leaves(value, 2n, 1n),
  even: (value: JinjaValue) => leaves(value, 2n, 0n),
  'divisibleby num': (value: JinjaValue, divisor: JinjaValue) => leaves(value, divisor, 0n),
  lower: (value: JinjaValue) => isLower(str(value)),
  upper: (value: JinjaValue) => isUpper(str(value)),
  'eq|equalto|== other': by('=='),
  'ne|!= other': by('!='),
  'lt|lessthan|< other': by('<'),
  'le|<= other': by('<='),
  'gt|greaterthan|> other': by('>'),
  'ge|>= other': by('>='),
  'in seq': by('in'),

  'match pattern? ignorecase? multiline?': matching('y'),
  'search|regex pattern? ignorecase? multiline?': matching(''),
  'version|version_compare version operator? strict? version_type?': isVersion,
  'contains value': contains,
  'subset|issubset b': (value: JinjaValue, other: JinjaValue) => holdsAll(other, value),
  'superset|issuperset b': holdsAll,
  any: (items: JinjaValue) => itemsIn(items).some((item) => isTrue(item)),
  all: (items: JinjaValue) => itemsIn(items).every((item) => isTrue(item)),
  'truthy convert_bool?': isTruthy,
  'falsy convert_bool?': (value: JinjaValue, converts?: JinjaValue) => !isTruthy(value, converts),
  'abs|is_abs': (path: JinjaValue) => asText(path).startsWith('/'),
};

export const testTable = (signatures: JinjaSignatures<JinjaValue>): FunctionTable<JinjaValue> =>
  new FunctionTable(signatures, (name) => `test \`${name}\``);

export const TESTS = testTable(TEST_SIGNATURES);
