import type { Binding, Body, Expr, Input, Program, Step } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { expressionsIn, isAction, isBuiltin, stepsIn } from '../../program/walk.ts';
import { recordKey } from '../engine/scope.ts';
import { capturedBy } from '../engine/steps/outputs.ts';

/** The environment as a whole, and all that the scenario adds to it. One entry is `$NAME`. */
export const WHOLE_ENV = '$*';
const SCENARIO_ENV = '$+';

/** Parts of a step's record that say only how it ended. */
const VERDICTS = /^(status|exit_code|changed|status_code)$/;

/** A name, and the names that its value is made from. Scopes are ignored, which errs on the side of caution. */
type ValueFlow = [target: string, sources: string[]];

export const withoutSteps = (body: Body): object => (isAction(body) ? body : { ...body, steps: [] });

const textOf = (expr: Expr | undefined): string | undefined =>
  expr?.kind === 'literal' ? String(expr.value) : undefined;

const envName = (key: Expr | undefined): string => `$${textOf(key) ?? '*'}`;

/** The variables, `steps.NAME` records and env entries that the expressions in any part of a program read. */
export const namesIn = (part: object): string[] => expressionsIn([part]).flatMap(namesInExpression);

function namesInExpression(expr: Expr): string[] {
  if (expr.kind === 'variable') return [expr.name];
  if (expr.kind === 'builtin') return [expr.name === 'env' ? WHOLE_ENV : `scc.${expr.name}`];
  if (expr.kind === 'call' && expr.name === 'env') return [envName(expr.args[0])];
  if (expr.kind === 'member') {
    const { object, key } = expr;
    if (isBuiltin(object, 'env')) return [envName(key)];
    if (isBuiltin(object, 'steps')) return [recordKey(canonicalName(textOf(key) ?? ''))];
    const isOfRecord = isBuiltin(object, 'result') || (object.kind === 'member' && isBuiltin(object.object, 'steps'));
    if (isOfRecord && VERDICTS.test(textOf(key) ?? '')) return [];
  }
  return expressionsIn(expr).flatMap(namesInExpression);
}

/** What a step's output may be made from: its own values, and the env entries that its command names. */
export function sourcesOf({ body, env, cwd, extract }: Step): string[] {
  const names = namesIn([withoutSteps(body), env, cwd, extract]);
  if (!('command' in body)) return names;
  if (body.command.form === 'file') return [...names, SCENARIO_ENV];
  const words = JSON.stringify(body.command).match(/(?<=\$\{?)\w+|(?<![A-Z\d_])[A-Z_][A-Z\d_]+/g) ?? [];
  return [...names, ...words.map((word) => `$${word}`)];
}

export const recordNames = ({ name }: Step): string[] => (name === undefined ? [] : [recordKey(canonicalName(name))]);

export function flowsOf(program: Program): ValueFlow[] {
  const { inputs, variables, env, server, hosts, entries } = program;
  return [
    ...inputFlows(inputs),
    ...bindingFlows([variables, server?.variables, ...hosts.map((host) => host.variables)]),
    ...envFlows(env),
    ...entries.flatMap(({ body }) => bodyFlows(body)),
    ...stepsIn(...program.entries).flatMap(stepFlows),
  ];
}

/** Where every secret comes from, in the sources of a flow. */
export const SECRET = '!';

const inputFlows = (inputs: Input[]): ValueFlow[] =>
  inputs.flatMap((input): ValueFlow[] => {
    // What a command gives is asked for anew, and never stored.
    if (!input.secret && !input.command) return [[input.name, namesIn(input)]];
    const spellings = [input.written, input.name].flatMap((name) => [name, name.toUpperCase()]);
    return [input.name, ...spellings.map((name) => `$SCC_VAR_${name}`)].map((name) => [name, [SECRET]]);
  });

const bindingFlows = (tables: (Binding[] | undefined)[], prefix = ''): ValueFlow[] =>
  tables
    .flatMap((table) => table ?? [])
    .map(({ name, value, secret }) => [prefix + name, [...namesIn(value), ...(secret ? [SECRET] : [])]]);

const envFlows = (env: Binding[] = []): ValueFlow[] => [
  ...bindingFlows([env], '$'),
  [SCENARIO_ENV, env.map(({ name }) => `$${name}`)],
];

function bodyFlows(body: Body): ValueFlow[] {
  if (body.action === 'set') return bindingFlows([body.variables]);
  if (body.action === 'environ') return envFlows(body.set);
  if (body.action !== 'sequence') return [];
  return [...inputFlows(body.inputs), ...bindingFlows([body.with, body.variables]), ...envFlows(body.env)];
}

function stepFlows(step: Step): ValueFlow[] {
  const { loop, retry } = step;
  const sources = sourcesOf(step);
  const targets = capturedBy(step);
  const marked = (secret: boolean | undefined): string[] => (secret ? [SECRET, ...sources] : sources);
  const records = [...recordNames(step), ...(retry || step.changedWhen ? ['scc.result'] : [])];
  return [
    ...bindingFlows([step.variables, loop?.variables, loop?.over === 'matrix' ? loop.axes : []]),
    ...(loop?.over === 'items' ? loop.as.map((name): ValueFlow => [name, namesIn(loop.items)]) : []),
    ...envFlows(step.env),
    ...bodyFlows(step.body),
    ...targets.map(({ name, secret }): ValueFlow => [name, marked(secret)]),
    ...records.map((name): ValueFlow => [name, marked(targets.some(({ secret }) => secret))]),
  ];
}

/** Gives the function that finds some names and all that is made from them. */
export function derivedNames(flows: ValueFlow[]): (seeds: string[]) => Set<string> {
  const made = new Map<string, Set<string>>();
  for (const [target, sources] of flows)
    for (const source of sources) made.set(source, (made.get(source) ?? new Set<string>()).add(target));
  return (seeds) => {
    const reached = new Set(seeds);
    for (const name of reached) for (const target of made.get(name) ?? []) reached.add(target);
    return reached;
  };
}
