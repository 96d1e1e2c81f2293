import type { Binding, Call, Expr, HostDefinition, Input, Loop, Program } from '../../program/index.ts';
import { selectHosts, splitSelector } from '../../program/selector.ts';
import { RunError } from '../../values/errors.ts';
import { convertInput } from '../../values/input.ts';
import { isTable, type Value } from '../../values/value.ts';
import { fold, notKnown, type Scope } from './fold.ts';
import type { World } from './worlds.ts';

type Resolve = (world: World) => Value;

const inner = (outer: Scope, names: Map<string, Resolve>): Scope => ({
  host: outer.host,
  variable: (name, world) => (names.has(name) ? names.get(name)?.(world) : outer.variable(name, world)),
});

const lazily = (expr: Expr, scope: () => Scope): Resolve => {
  const key = {};
  return (world) => world.once(key, () => fold(expr, scope(), world));
};

export const withBindings = (outer: Scope, bindings: Binding[] = []): Scope =>
  bindings.reduce((scope, { name, value }) => inner(scope, new Map([[name, lazily(value, () => scope)]])), outer);

/** Whatever else these names mean, a step may have set them. */
export const withAssigned = (outer: Scope, names: Set<string>): Scope => ({
  host: outer.host,
  variable: (name, world) =>
    names.has(name) ? notKnown(`\`${name}\`, which a step sets`) : outer.variable(name, world),
});

function given(input: Input): Resolve {
  const choices = input.type === 'boolean' ? ['true', 'false'] : input.choices;
  if (!choices || input.type === 'list' || input.secret) return () => notKnown(`the input \`${input.written}\``);
  const unset = input.optional && !input.default ? [undefined] : [];
  return (world) =>
    convertInput(
      input,
      world.pick(input, () => [...choices, ...unset]),
    );
}

export function rootScope({ inputs, variables }: Program): Scope {
  const root: Scope = inner(
    { variable: (name) => notKnown(`\`${name}\``), host: () => undefined },
    new Map([
      ...inputs.map((input): [string, Resolve] => [input.name, given(input)]),
      ...variables.map(({ name, value }): [string, Resolve] => [name, lazily(value, () => root)]),
    ]),
  );
  return root;
}

/** The variables of whichever host `host` picks, over those of `outer`. */
export function onHost(outer: Scope, host: Scope['host'], program: Program, root: Scope): Scope {
  const has = (definition: HostDefinition | undefined, name: string): boolean =>
    definition?.variables.some((binding) => binding.name === name) ?? false;
  return {
    host,
    variable(name, world) {
      const picked = [program.server, ...program.hosts].some((any) => has(any, name)) ? host(world) : undefined;
      const scope = has(picked, name) ? withBindings({ ...root, host }, picked?.variables) : outer;
      return scope.variable(name, world);
    },
  };
}

export const selectedHost =
  (selector: Expr, scope: Scope, { hosts, server }: Program): Scope['host'] =>
  (world) =>
    world.pick(selector, () => {
      const patterns = [fold(selector, scope, world)].flat().map(String).flatMap(splitSelector);
      const selection = selectHosts(patterns, hosts, server);
      return selection.unmatched.length > 0 ? notKnown('the host') : selection.hosts;
    });

export function inLoop(outer: Scope, loop: Loop): Scope {
  const scope = withBindings(outer, loop.variables);
  const itemOf =
    (items: Expr): Resolve =>
    (world) =>
      world.pick(items, () => {
        const all = fold(items, scope, world);
        if (isTable(all)) return Object.entries(all).map(([key, value]): Value => ({ key, value }));
        if (!Array.isArray(all)) throw new RunError('not a list');
        return all;
      });
  if (loop.over === 'matrix') return inner(scope, new Map(loop.axes.map(({ name, value }) => [name, itemOf(value)])));
  const item = itemOf(loop.items);
  const half =
    (index: number): Resolve =>
    (world) =>
      Object.values(Object(item(world)))[index] as Value;
  return inner(scope, new Map(loop.as.map((name, index) => [name, loop.as.length === 1 ? item : half(index)])));
}

/** `caller` is absent for an entry point, whose inputs come from the operator. */
export function inCall(outer: Scope, call: Call, caller?: Scope): Scope {
  const argument = (input: Input): Resolve => {
    if (!caller) return given(input);
    const passed = call.with.find(({ name }) => name === input.name)?.value;
    const value = passed ? lazily(passed, () => caller) : input.default && lazily(input.default, () => scope);
    return (world) => convertInput(input, value?.(world));
  };
  const scope: Scope = inner(outer, new Map(call.inputs.map((input) => [input.name, argument(input)])));
  return withBindings(scope, call.variables);
}
