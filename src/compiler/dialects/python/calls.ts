import type { JinjaTree, JinjaTreeOf } from '../../../jinja/syntax/tree.ts';
import { own } from '../../../values/operators.ts';
import { unsupported } from '../kit/faults.ts';
import { formatText } from './format.ts';
import { translatedOrInterpreted } from './interpreted.ts';
import { dateAttribute } from './library/dates.ts';
import { applyFunction, MATH_CONSTANTS } from './library/functions.ts';
import { applyMethod } from './library/methods.ts';
import { pathAttribute } from './library/paths.ts';
import { writtenText } from './library/signature.ts';
import type { PythonScope } from './scope.ts';
import { comprehension, translate, translateGiven } from './translate.ts';
import { list, literal, type PythonValue } from './values/code.ts';
import { itemOf } from './values/operations.ts';

const MODULES = ['math', 'datetime', 'date', 'Path'];
const DATE_CALLS = /^(now|today|fromisoformat|date|datetime|timedelta|utcnow|strptime|fromtimestamp)$/;

/** `len`, `math.sqrt` or `datetime.datetime.now`; nothing for a method of a value. */
function functionName(callee: JinjaTree, scope: PythonScope): string | undefined {
  if (callee.is === 'name') return callee.name;
  if (callee.is !== 'attribute' || scope.language !== 'python') return undefined;
  const module = functionName(callee.of, scope);
  if (!module || !MODULES.includes(module) || scope.locals?.has(module)) return undefined;
  // `date` is also a likely name for a value.
  if (module === 'date' && !DATE_CALLS.test(callee.name)) return undefined;
  return module === 'datetime' && /^(date|datetime|timedelta)$/.test(callee.name)
    ? callee.name
    : `${module}.${callee.name}`;
}

export function attributeOf(tree: JinjaTreeOf<'attribute'>, scope: PythonScope): PythonValue {
  const { name } = tree;
  if (functionName(tree, scope)?.startsWith('math.'))
    return own(MATH_CONSTANTS, name) ?? unsupported(`\`math.${name}\``, 'write the number out');
  const value = translate(tree.of, scope);
  const special = dateAttribute(value, name) ?? pathAttribute(value, name);
  if (!special && ['path', 'date', 'datetime', 'timedelta'].includes(value.kind.is))
    unsupported(`\`.${name}\` of a ${value.kind.is}`, 'work the value out in a command, and capture it');
  return special ?? itemOf(value, literal(name));
}

export function translateCall(tree: JinjaTreeOf<'call'>, scope: PythonScope): PythonValue {
  const { of: callee, args } = tree;
  const name = functionName(callee, scope);
  if (name === undefined) {
    if (callee.is !== 'attribute') unsupported('call of a computed function', 'call a function by its name');
    const [given, self] = [translateGiven(tree, scope), translate(callee.of, scope)];
    if (callee.name === 'format') return formatText(writtenText(self, 'text before `.format`'), given);
    const translated = (): PythonValue => applyMethod(callee.name, given, self);
    return scope.language === 'jinja'
      ? translatedOrInterpreted('method', callee.name, self, given, translated)
      : translated();
  }
  const [first, second] = args;
  if (first && second && (name === 'map' || name === 'filter')) return mapped(name, first, second, scope);
  if (first && second && name === 'isinstance')
    return applyFunction(name, { args: [translate(first, scope), typeNames(second)], named: new Map() });
  const key = tree.named.get('key');
  const given = translateGiven({ args, named: new Map([...tree.named].filter(([each]) => each !== 'key')) }, scope);
  if (key && first) given.named.set('key', mapped('map', key, second ? { is: 'list', items: args } : first, scope));
  return scope.call?.(name, given.args, scope) ?? applyFunction(name, given);
}

/** `map(f, items)` and `filter(f, items)` are comprehensions. */
function mapped(name: string, action: JinjaTree, over: JinjaTree, scope: PythonScope): PythonValue {
  const names = action.is === 'lambda' ? action.names : ['item'];
  const item: JinjaTree = { is: 'name', name: names[0] ?? '' };
  const isOfText = action.is === 'attribute' && action.of.is === 'name' && action.of.name === 'str';
  const called: JinjaTree = {
    is: 'call',
    of: isOfText ? { ...action, of: item } : action,
    args: isOfText ? [] : [item],
    named: new Map(),
  };
  const result = action.is === 'lambda' ? action.body : action.is === 'literal' ? item : called;
  return comprehension(name === 'map' ? result : item, [{ names, over, tests: name === 'map' ? [] : [result] }], scope);
}

function typeNames(types: JinjaTree): PythonValue {
  const names = (types.is === 'tuple' ? types.items : [types]).map((type) =>
    type.is === 'name' && /^(str|int|float|bool|list|dict)$/.test(type.name)
      ? type.name
      : unsupported('`isinstance` with this type', 'test for str, int, float, bool, list or dict'),
  );
  return list([...names, ...(names.includes('int') ? ['bool'] : [])].map(literal));
}
