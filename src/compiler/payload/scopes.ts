import type { Binding, Call, Expr, HostDefinition, Input, Loop, Program } from '../../program/index.ts';
import { splitSelector } from '../../program/selector.ts';
import { declarationsFor, siteVariables, takesInventory } from '../../program/site.ts';
import { RunError } from '../../values/errors.ts';
import { convertInput } from '../../values/input.ts';
import { selectHostsInTime } from '../../values/regex-time.ts';
import { isTable, type Value } from '../../values/value.ts';
import { isStandIn, type StandIn, standInsFor } from '../stand-ins.ts';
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

/** All the values that it can have, if a build may list them. */
function choicesOf({ type, choices, secret }: Input): string[] | undefined {
  if (type === 'list' || secret) return undefined;
  return type === 'boolean' ? ['true', 'false'] : choices;
}

function operatorInput(input: Input): ValueGetter {
  const choices = choicesOf(input);
  if (!choices) return () => notKnown(`the input \`${input.written}\``);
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
  const mayHave = (name: string): boolean =>
    [program.server, ...program.hosts].some((any) => has(any, name)) ||
    siteVariables(program).some((input) => input.name === name);
  return {
    host,
    variable(name, combination) {
      const picked = mayHave(name) ? host(combination) : undefined;
      if (isStandIn(picked)) {
        const declared = program.site && declarationsFor(program.site, picked.tags).get(name);
        return declared
          ? siteValue(
              declared.map(({ input }) => input),
              combination,
            )
          : outer.variable(name, combination);
      }
      const scope = has(picked, name) ? withBindings({ ...root, host }, picked?.variables) : outer;
      return scope.variable(name, combination);
    },
  };
}

/** Each value that an inventory may give a variable, which must suit all of these declarations. */
function siteValue(inputs: Input[], combination: Combination): Value {
  const limited = inputs.find(choicesOf);
  if (!limited) return notKnown(`the site's variable \`${inputs[0]?.written}\``);
  const fitting = choicesOf(limited)?.filter((choice) =>
    inputs.every(({ choices }) => choices?.includes(choice) ?? true),
  );
  const unset = inputs.every((input) => input.optional && !input.default) ? [undefined] : [];
  return convertInput(
    limited,
    combination.pick(limited, () => [...(fitting ?? []), ...unset]),
  );
}

export const selectedHost =
  (selector: Expr, scope: StaticScope, program: Program): StaticScope['host'] =>
  (combination) =>
    combination.pick(selector, () => {
      const { hosts, server, inventory, site } = program;
      const named: (HostDefinition | StandIn)[] =
        site && takesInventory(program) ? standInsFor(site.groups.map(({ name }) => name)) : hosts;
      const patterns = [fold(selector, scope, combination)].flat().map(String).flatMap(splitSelector);
      const selection = selectHostsInTime(patterns, { named, server, emptyGroups: inventory?.emptyGroups });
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
