import type { Binding, Call, Expr, HostDefinition, Input, Loop, Program } from '../../program/index.ts';
import { splitSelector } from '../../program/selector.ts';
import { RunError } from '../../values/errors.ts';
import { convertInput } from '../../values/input.ts';
import { selectHostsInTime } from '../../values/regex-time.ts';
import { isTable, type Value } from '../../values/value.ts';
import type { Combination } from './combinations.ts';
import { fold, notKnown, type StaticScope } from './fold.ts';

type ValueGetter = (combination: Combination) => Value;

const withNames = (outer: StaticScope, names: Map<string, ValueGetter>): StaticScope => ({
  host: outer.host,
  variable: (name, combination) =>
    names.has(name) ? names.get(name)?.(combination) : outer.variable(name, combination),
});

const lazily = (expr: Expr, scope: () => StaticScope): ValueGetter => {
  const key = {};
  return (combination) => combination.remember(key, () => fold(expr, scope(), combination));
};

export const withBindings = (outer: StaticScope, bindings: Binding[] = []): StaticScope =>
  bindings.reduce((scope, { name, value }) => withNames(scope, new Map([[name, lazily(value, () => scope)]])), outer);

/** Makes these names unknown, since a step may have set them. */
export const withAssigned = (outer: StaticScope, names: Set<string>): StaticScope => ({
  host: outer.host,
  variable: (name, combination) =>
    names.has(name) ? notKnown(`\`${name}\`, which a step sets`) : outer.variable(name, combination),
});

function operatorInput(input: Input): ValueGetter {
  const choices = input.type === 'boolean' ? ['true', 'false'] : input.choices;
  if (!choices || input.type === 'list' || input.secret) return () => notKnown(`the input \`${input.written}\``);
  const unset = input.optional && !input.default ? [undefined] : [];
  return (combination) =>
    convertInput(
      input,
      combination.pick(input, () => [...choices, ...unset]),
    );
}

export function rootScope({ inputs, variables }: Program): StaticScope {
  const root: StaticScope = withNames(
    { variable: (name) => notKnown(`\`${name}\``), host: () => undefined },
    new Map([
      ...inputs.map((input): [string, ValueGetter] => [input.name, operatorInput(input)]),
      ...variables.map(({ name, value }): [string, ValueGetter] => [name, lazily(value, () => root)]),
    ]),
  );
  return root;
}

/** The variables of whichever host `host` picks, over those of `outer`. */
export function onHost(
  outer: StaticScope,
  host: StaticScope['host'],
  program: Program,
  root: StaticScope,
): StaticScope {
  const has = (definition: HostDefinition | undefined, name: string): boolean =>
    definition?.variables.some((binding) => binding.name === name) ?? false;
  return {
    host,
    variable(name, combination) {
      const picked = [program.server, ...program.hosts].some((any) => has(any, name)) ? host(combination) : undefined;
      const scope = has(picked, name) ? withBindings({ ...root, host }, picked?.variables) : outer;
      return scope.variable(name, combination);
    },
  };
}

export const selectedHost =
  (selector: Expr, scope: StaticScope, { hosts, server, inventory }: Program): StaticScope['host'] =>
  (combination) =>
    combination.pick(selector, () => {
      const patterns = [fold(selector, scope, combination)].flat().map(String).flatMap(splitSelector);
      const selection = selectHostsInTime(patterns, { named: hosts, server, emptyGroups: inventory?.emptyGroups });
      return selection.unmatched.length > 0 ? notKnown('the host') : selection.hosts;
    });

export function inLoop(outer: StaticScope, loop: Loop): StaticScope {
  const scope = withBindings(outer, loop.variables);
  const itemOf =
    (items: Expr): ValueGetter =>
    (combination) =>
      combination.pick(items, () => {
        const all = fold(items, scope, combination);
        if (isTable(all)) return Object.entries(all).map(([key, value]): Value => ({ key, value }));
        if (!Array.isArray(all)) throw new RunError('not a list');
        return all;
      });
  if (loop.over === 'matrix')
    return withNames(scope, new Map(loop.axes.map(({ name, value }) => [name, itemOf(value)])));
  const item = itemOf(loop.items);
  // `as = [key, value]` binds the two halves of a pair.
  const half =
    (index: number): ValueGetter =>
    (combination) =>
      Object.values(Object(item(combination)))[index] as Value;
  return withNames(scope, new Map(loop.as.map((name, index) => [name, loop.as.length === 1 ? item : half(index)])));
}

/** `caller` is absent for an entry point, whose inputs come from the operator. */
export function inCall(outer: StaticScope, call: Call, caller?: StaticScope): StaticScope {
  const argument = (input: Input): ValueGetter => {
    if (!caller) return operatorInput(input);
    const passed = call.with.find(({ name }) => name === input.name)?.value;
    const value = passed ? lazily(passed, () => caller) : input.default && lazily(input.default, () => scope);
    return (combination) => convertInput(input, value?.(combination));
  };
  const scope: StaticScope = withNames(outer, new Map(call.inputs.map((input) => [input.name, argument(input)])));
  return withBindings(scope, call.variables);
}
