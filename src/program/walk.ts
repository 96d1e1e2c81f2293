import type { Action, Body, Entry, Expr, Input, Program, Step } from './index.ts';
import { traitsOf } from './traits.ts';

export const isAction = (body: Body): body is Action => !('steps' in body);

/** A step or an entry point, of a Program or as a bundle stores it. */
interface Parent<Child> {
  body: { action: string; steps?: Child[] };
  else?: Child[];
  retry?: { onRetry?: Child[] };
  handlers?: Child[];
  undo?: Child[];
  onFail?: Child[];
  finally?: Child[];
}

/** The steps directly inside, handlers among them. */
export const childSteps = <Child>(parent: Parent<Child>): Child[] => [
  ...(parent.body.steps ?? []),
  ...(parent.else ?? []),
  ...(parent.retry?.onRetry ?? []),
  ...(parent.handlers ?? []),
  ...(parent.undo ?? []),
  ...(parent.onFail ?? []),
  ...(parent.finally ?? []),
];

/** These steps and all that they contain, parents first. */
export function* allSteps<Child extends Parent<Child>>(steps: Child[]): Generator<Child> {
  for (const step of steps) {
    yield step;
    yield* allSteps(childSteps(step));
  }
}

export const topSteps = (entry: Entry): Step[] => childSteps(entry);

/** Every step of these entry points, at any depth, parents first. */
export const stepsIn = (...entries: Entry[]): Step[] => [...allSteps(entries.flatMap(topSteps))];

/** Expressions are the only part of a Program with a `kind`. */
export const isExpr = (part: unknown): part is Expr =>
  typeof part === 'object' && part !== null && typeof (part as { kind?: unknown }).kind === 'string';

export const isBuiltin = (expr: Expr, name: string): boolean => expr.kind === 'builtin' && expr.name === name;

/** The key of `a.key` or `a[0]`. */
export const keyOf = (expr: Expr | undefined): string | undefined =>
  expr?.kind === 'member' && expr.key.kind === 'literal' ? String(expr.key.value) : undefined;

/** A call that makes a new value each time. */
export const isGenerator = (expr: Expr): boolean => expr.kind === 'call' && /^(uuid|now|strftime)$/.test(expr.name);

/** The outermost expressions inside any part of a Program; for an expression, its operands. */
export function expressionsIn(part: object, found: Expr[] = []): Expr[] {
  for (const key of Object.keys(part)) {
    const child: unknown = part[key as keyof object];
    if (typeof child !== 'object' || child === null || key === 'at' || key === 'type') continue;
    if (isExpr(child)) found.push(child);
    else expressionsIn(child, found);
  }
  return found;
}

/** Every expression inside any part of a Program, at any depth, parents first. */
export function allExpressions(part: object, found: Expr[] = []): Expr[] {
  if (isExpr(part)) found.push(part);
  for (const child of expressionsIn(part)) allExpressions(child, found);
  return found;
}

export const runsOnHost = (body: Body): boolean => traitsOf(body).runsOnHost === true;

/** What the scenario wrote, for views: an operation goes by its own name. */
export const actionName = (body: Body): string => (body.action === 'operation' ? body.operation : body.action);

export const isKnowingCommand = (body: Body): boolean => 'command' in body && Boolean(body.guards ?? body.readOnly);

/** Whether it may be skipped for what it finds on its host. */
export const mayBeNeedless = ({ applied, body }: Step): boolean =>
  applied !== undefined || ('guards' in body && body.guards !== undefined);

/** Whether any of these steps needs a host to remember a notification or a key. */
export const usesHandlers = (steps: Step[]): boolean => steps.some(({ notify, applied }) => notify ?? applied);

/** Whether any of these steps makes one host wait for another. */
export const worksAcrossHosts = (steps: Step[]): boolean =>
  steps.some(({ delegate, once, hosts }) => delegate ?? once ?? hosts?.lockstep);

export const inputsOf = ({ body }: Entry): Input[] => (body.action === 'sequence' ? body.inputs : []);

export const hasInputCommands = ({ inputs, entries }: Program): boolean =>
  [...inputs, ...entries.flatMap(inputsOf)].some(({ command }) => command);

export const promptsOf = (entry: Entry): Input[] =>
  stepsIn(entry).flatMap(({ body }) => (body.action === 'prompt' ? [body.input] : []));
