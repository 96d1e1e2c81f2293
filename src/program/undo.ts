// What both targets must know of a program that takes its changes back.

import type { CommandAction, Expr, Input, Program } from './index.ts';
import { traitsOf } from './traits.ts';
import { allExpressions, expressionsIn, inputsOf, isBuiltin, keyOf, stepsIn } from './walk.ts';

/** Only its `undo` can say how to reverse such a command. */
export const isOpaqueCommand = (body: { action: string }): body is CommandAction =>
  'command' in body && !('readOnly' in body && body.readOnly);

/** The names by which a record may stand for a secret: variables, and `env:NAME` for what is read from the env. */
export function secretNames(program: Program): string[] {
  const variables = [
    ...program.inputs,
    ...program.entries.flatMap(inputsOf),
    ...stepsIn(...program.entries).flatMap(({ body, capture, extract = [] }) => [
      ...(traitsOf(body).setsVariables ?? []),
      ...(capture ? [capture] : []),
      ...extract,
    ]),
  ];
  const fromEnv = allExpressions(program).flatMap((expr) => envNameIn(expr) ?? []);
  const names = [
    ...variables.filter(({ secret }) => secret).map(({ name }) => name),
    ...fromEnv.map((name) => `env:${name}`),
  ];
  return [...new Set(names)].filter((name) => /^(env:)?\w+$/.test(name));
}

function envNameIn(expr: Expr): string | undefined {
  if (expr.kind === 'member' && isBuiltin(expr.object, 'env')) return keyOf(expr);
  const [name] = expr.kind === 'call' && expr.name === 'env' ? expr.args : [];
  return name?.kind === 'literal' ? String(name.value) : undefined;
}

/** The inputs and env entries without which the hosts cannot be reached. `--history` and `--undo` ask for no others. */
export function neededByHosts(program: Program): Pick<Program, 'inputs' | 'env'> {
  const { inputs, variables, env, envFiles, credentials, server, hosts, lock } = program;
  const definitions = server ? [server, ...hosts] : hosts;
  const sources = [...inputs, ...variables, ...definitions.flatMap((host) => host.variables)];
  const read = new Set<string>();
  const follow = (part: object): void => {
    for (const expr of expressionsIn([part]).flatMap((each) => allExpressions(each))) {
      const [name, among] = expr.kind === 'variable' ? [expr.name, sources] : [envNameIn(expr), env];
      const key = `${among === env ? 'env' : 'variable'} ${name}`;
      if (name === undefined || read.has(key)) continue;
      read.add(key);
      follow(among.filter((source) => source.name === name));
    }
  };
  follow([envFiles, credentials, lock ?? {}, definitions.map((host) => ({ ...host, variables: [] }))]);
  const isRead = ({ name }: Input): boolean => read.has(`variable ${name}`);
  const needed = new Set(inputs.filter(isRead));
  // `--undo` may come to need a secret, whose command reads other inputs. Those are taken, and never asked for.
  follow(inputs.flatMap(({ command }) => command ?? []));
  const asked = inputs.flatMap((input) => {
    if (needed.has(input)) return input;
    return isRead(input) && !input.command ? { ...input, optional: true } : [];
  });
  return { inputs: asked, env: env.filter(({ name }) => read.has(`env ${name}`)) };
}

/** Selectors for the hosts that `delegate` may change, whatever `--limit` says. One that is computed could give any. */
export function delegateSelectors({ entries }: Program): string[] {
  const selectors = stepsIn(...entries).flatMap(({ delegate }) => delegate?.selector ?? []);
  return [...new Set(selectors.map((selector) => (selector.kind === 'literal' ? String(selector.value) : 'all')))];
}
