import { type Code, infix, list, literal, method, NONE, python } from '../values/code.ts';
import { BOOL, STR } from '../values/kinds.ts';
import { applyMethod } from './methods.ts';
import { operate } from './operators.ts';
import { binderFor, type Library } from './signature.ts';

const ofType =
  (...names: string[]) =>
  (value: Code): Code =>
    method(list(names.map(literal)), 'includes', BOOL, python('type', STR, value));

const by = (operator: string) => (value: Code, other: Code) => operate(operator, value, other);

const leaves = (value: Code, divisor: Code, rest: number): Code =>
  operate('==', operate('%', value, divisor), literal(rest));

const TESTS: Library = {
  defined: (value: Code) => infix(value.bare ?? value, '!==', NONE),
  'undefined|none': (value: Code) => infix(value.bare ?? value, '===', NONE),
  true: (value: Code) => python('equal', BOOL, python('repr', STR, value), 'True'),
  false: (value: Code) => python('equal', BOOL, python('repr', STR, value), 'False'),
  string: ofType('str'),
  boolean: ofType('bool'),
  integer: ofType('int'),
  float: ofType('float'),
  number: ofType('int', 'float', 'bool'),
  mapping: ofType('dict'),
  'sequence|iterable': ofType('list', 'str', 'dict'),
  odd: (value: Code) => leaves(value, literal(2), 1),
  even: (value: Code) => leaves(value, literal(2), 0),
  'divisibleby num': (value: Code, divisor: Code) => leaves(value, divisor, 0),
  lower: (value: Code) => applyMethod('islower', { args: [], named: new Map() }, value),
  upper: (value: Code) => applyMethod('isupper', { args: [], named: new Map() }, value),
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
export const applyTest = (name: string, value: Code, args: Code[]): Code =>
  apply(name, { args, named: new Map() }, value);
