import { infix, list, literal, method, NONE, type PythonValue, python } from '../values/code.ts';
import { BOOL, STR } from '../values/kinds.ts';
import { applyMethod } from './methods.ts';
import { operate } from './operators.ts';
import { binderFor, type Translations } from './signature.ts';

const ofType =
  (...names: string[]) =>
  (value: PythonValue): PythonValue =>
    method(list(names.map(literal)), 'includes', BOOL, python('type', STR, value));

const by = (operator: string) => (value: PythonValue, other: PythonValue) => operate(operator, value, other);

const leaves = (value: PythonValue, divisor: PythonValue, rest: number): PythonValue =>
  operate('==', operate('%', value, divisor), literal(rest));

const TESTS: Translations = {
  defined: (value: PythonValue) => infix(value.bare ?? value, '!==', NONE),
  'undefined|none': (value: PythonValue) => infix(value.bare ?? value, '===', NONE),
  true: (value: PythonValue) => python('equal', BOOL, python('repr', STR, value), 'True'),
  false: (value: PythonValue) => python('equal', BOOL, python('repr', STR, value), 'False'),
  string: ofType('str'),
  boolean: ofType('bool'),
  integer: ofType('int'),
  float: ofType('float'),
  number: ofType('int', 'float', 'bool'),
  mapping: ofType('dict'),
  'sequence|iterable': ofType('list', 'str', 'dict'),
  odd: (value: PythonValue) => leaves(value, literal(2), 1),
  even: (value: PythonValue) => leaves(value, literal(2), 0),
  'divisibleby num': (value: PythonValue, divisor: PythonValue) => leaves(value, divisor, 0),
  lower: (value: PythonValue) => applyMethod('islower', { args: [], named: new Map() }, value),
  upper: (value: PythonValue) => applyMethod('isupper', { args: [], named: new Map() }, value),
  'eq|equalto|sameas|== other': by('=='),
  'ne|!= other': by('!='),
  'lt|lessthan|< other': by('<'),
  'le|<= other': by('<='),
  'gt|greaterthan|> other': by('>'),
  'ge|>= other': by('>='),
  'in seq': by('in'),
};

const apply = binderFor(TESTS, (name) => `test \`${name}\``);

/** Jinja's `value is NAME`. */
export const applyTest = (name: string, value: PythonValue, args: PythonValue[]): PythonValue =>
  apply(name, { args, named: new Map() }, value);
