import { builders } from '../../../program/builders.ts';
import type { Expr, Input, Program } from '../../../program/index.ts';
import { isAction, stepsIn } from '../../../program/walk.ts';
import * as messages from '../../diagnostics/catalogue/payload.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { NOWHERE } from '../../diagnostics/nowhere.ts';
import { isSecretName } from '../../diagnostics/secrets.ts';
import { allHosts, variablesRead } from '../../program-queries.ts';
import { findLeaks, type Leak } from './find.ts';
import { Substitutes } from './substitutes.ts';

export interface LeftOut {
  what: string;
  /** How to give it when the bundle runs. */
  supply: string;
}

/** A shorter text turns up by chance. */
const SHORTEST_TO_SEARCH = 6;

/** A copy of the program that asks at run time for each secret that was written in it. */
export function stripSecrets(original: Program, diagnostics: Diagnostics): { program: Program; leftOut: LeftOut[] } {
  const program = structuredClone(original);
  const leaks = findLeaks(program);
  const substitutes = new Substitutes(program, leaks);
  const ingredients = new Set(variablesRead(leaks.map(({ expr }) => expr)));
  const leftOut = new Map<string, LeftOut>();
  const done = new Set<Expr>();
  for (const leak of leaks) {
    if (done.has(leak.expr)) continue;
    done.add(leak.expr);
    const at = leak.expr.at ?? leak.input?.at ?? NOWHERE;
    if (leak.expr.at) diagnostics.conceal(leak.expr.at);
    const { what, supply, expr } = substitutes.of(leak);
    if (leak.input) dropDefault(leak.input, expr !== undefined);
    overwrite(leak.expr, expr ?? builders.literal(''));
    diagnostics.report(messages.secretLeftOut(what, supply), at);
    leftOut.set(what + supply, { what, supply });
  }
  dropUnread(program, (name) => ingredients.has(name) || isSecretName(name));
  reportRemains(program, leaks, substitutes, diagnostics);
  return { program, leftOut: [...leftOut.values()] };
}

function overwrite(node: Expr, replacement: Expr): void {
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, replacement);
}

function dropDefault(input: Input, isReplaced: boolean): void {
  if (!isReplaced) input.default = undefined;
  input.defaultSource = undefined;
  input.secret = true;
}

/** An inventory or a parent may bring secrets that this scenario never uses. */
function dropUnread(program: Program, isSuspect: (name: string) => boolean): void {
  const hosts = allHosts(program);
  if (![program, ...hosts].some(({ variables }) => variables.some(({ name }) => isSuspect(name)))) return;
  const read = new Set(variablesRead(program));
  for (const owner of [program, ...hosts]) {
    owner.variables = owner.variables.filter(({ name }) => read.has(name) || !isSuspect(name));
  }
}

/** A defined variable is spliced into a command as code, where it can no longer be taken out. */
function reportRemains(program: Program, leaks: Leak[], substitutes: Substitutes, diagnostics: Diagnostics): void {
  const sought = new Map(
    leaks.filter(({ text }) => text.length >= SHORTEST_TO_SEARCH).map((leak) => [leak.text, leak]),
  );
  if (sought.size === 0) return;
  const written = (key: string, value: unknown): unknown =>
    /^(at|type|kind|name|action)$/.test(key) ? undefined : value;
  const steps = stepsIn(...program.entries).filter(({ body }) => isAction(body));
  const texts = steps.map(({ body, env, variables }) => JSON.stringify([body, env, variables], written));
  for (const [text, leak] of sought) {
    const step = steps[texts.findIndex((each) => each.includes(JSON.stringify(text).slice(1, -1)))];
    if (step) diagnostics.report(messages.secretRemains(substitutes.nameOf(leak)), step.at);
  }
}
