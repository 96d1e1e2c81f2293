import type { JinjaTree, SourceLanguage } from '../../../jinja/syntax/tree.ts';
import type { Expr } from '../../../program/index.ts';
import { arrow } from '../kit/expr.ts';
import { usableName } from '../kit/reserved.ts';
import { mentions, type PythonValue, parameter } from './values/code.ts';
import { ANY, type PythonKind } from './values/kinds.ts';

/** What a dialect tells the translator about names. */
interface NameResolver {
  language: SourceLanguage;
  /** `isGuarded`: the expression tests it, or has a fallback, so it may be absent. */
  lookUp(name: string, isGuarded: boolean): PythonValue;
  /** The tool's own meaning of a part of an expression, if it has one. */
  read?(tree: JinjaTree, scope: PythonScope): PythonValue | undefined;
  /** The tool's own function of this name. */
  call?(name: string, args: PythonValue[], scope: PythonScope): PythonValue | undefined;
}

export interface PythonScope extends NameResolver {
  /** The names of comprehensions, `{% for %}` and `{% set %}`. */
  locals?: Map<string, PythonValue>;
  guarded?: Set<string>;
}

export const withLocals = (scope: PythonScope, locals: [string, PythonValue][]): PythonScope => ({
  ...scope,
  locals: new Map([...(scope.locals ?? []), ...locals]),
});

/** The scope in which the names that these tests ask about may be absent. */
export const guarding = (scope: PythonScope, test: JinjaTree): PythonScope => ({
  ...scope,
  guarded: new Set([...(scope.guarded ?? []), ...askedAbout(test)]),
});

function askedAbout(test: JinjaTree): string[] {
  if (test.is === 'name') return [test.name];
  if (test.is === 'unary' || test.is === 'test') return askedAbout(test.of);
  if (test.is === 'call' && test.of.is === 'name' && test.args[0]?.is === 'literal') return [`${test.args[0].value}`];
  if (test.is !== 'binary') return [];
  if (test.operator === 'in' && test.left.is === 'literal' && test.right.is === 'name' && test.right.name === 'data')
    return [`${test.left.value}`];
  const isAboutNone = test.right.is === 'literal' && test.right.value === null;
  return isAboutNone || ['and', 'or'].includes(test.operator) ? [test.left, test.right].flatMap(askedAbout) : [];
}

/** The kind of each name when an item is unpacked into them. */
export const unpacked = (names: string[], item: PythonKind): PythonKind[] =>
  names.length === 1 ? [item] : names.map((_, at) => item.parts?.[at] ?? item.of ?? ANY);

/**
 * An arrow function of one item. What a name stands for may be written out in its body, so its parameters are renamed
 * until they hide nothing that came from outside. `extra` names the index and the list, if the body mentions them.
 */
export function functionOf(
  names: string[],
  item: PythonKind,
  scope: PythonScope,
  body: (inner: PythonScope, index: string, all: string) => PythonValue,
  suffix = '',
): { callback: Expr; result: PythonValue } {
  const outside = [...(scope.locals ?? [])].flatMap(([name, value]) =>
    names.includes(name) || value.part ? [] : [value],
  );
  const note = <Found extends PythonValue | undefined>(found: Found): Found => {
    if (found && (found.variable || !found.part)) outside.push(found);
    return found;
  };
  const watching: PythonScope = {
    ...scope,
    lookUp: (...args) => note(scope.lookUp(...args)),
    call: (...args) => note(scope.call?.(...args)),
  };
  const parameters = names.map((name) => usableName(name) + suffix);
  const [index, all] = [`${parameters[0]}_index`, `${parameters[0]}_all`];
  const kinds = unpacked(names, item);
  const locals = names.map((name, at): [string, PythonValue] => [name, parameter(parameters[at] ?? '', kinds[at])]);
  const result = body(withLocals(watching, locals), index, all);
  if (outside.some((value) => parameters.some((name) => mentions(value, name))) && suffix.length < 4)
    return functionOf(names, item, scope, body, `${suffix}_`);
  const extra = mentions(result, all) ? [index, all] : mentions(result, index) ? [index] : [];
  return { callback: arrow([...(names.length > 1 ? [parameters] : parameters), ...extra], result.expr), result };
}
