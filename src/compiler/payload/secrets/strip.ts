import { builders } from '../../../program/builders.ts';
import type { Expr, Input, Program } from '../../../program/index.ts';
import { inputsOf, isAction, stepsIn } from '../../../program/walk.ts';
import { isSecretName } from '../../../values/secrets/secret-name.ts';
import * as messages from '../../diagnostics/catalogue/payload.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { NOWHERE } from '../../diagnostics/nowhere.ts';
import { allHosts, variablesRead } from '../../program-queries.ts';
import { findWrittenSecrets, type WrittenSecret } from './find.ts';
import { dropUnreadSecrets } from './inventory.ts';
import { Substitutes } from './substitutes.ts';

export interface LeftOut {
  what: string;
  /** How to give it when the bundle runs. */
  supply: string;
}

/** A shorter secret is not searched for in the steps, since it could be there by chance. */
const SHORTEST_TO_SEARCH = 6;

/** A copy of the program that asks at run time for each secret that was written in it. */
export function stripSecrets(original: Program, diagnostics: Diagnostics): { program: Program; leftOut: LeftOut[] } {
  const program = structuredClone(original);
  dropUnreadSecrets(program);
  const secrets = findWrittenSecrets(program);
  const substitutes = new Substitutes(program, secrets);
  const readBySecrets = new Set(variablesRead(secrets.map(({ expr }) => expr)));
  const leftOut = new Map<string, LeftOut>();
  const done = new Set<Expr>();
  for (const secret of secrets) {
    if (done.has(secret.expr)) continue;
    done.add(secret.expr);
    const at = secret.expr.at ?? secret.input?.at ?? NOWHERE;
    if (secret.expr.at) diagnostics.conceal(secret.expr.at);
    const { what, supply, expr } = substitutes.of(secret);
    if (secret.input) dropDefault(secret.input, expr !== undefined);
    overwrite(secret.expr, expr ?? builders.literal(''));
    diagnostics.report(messages.secretLeftOut(what, supply), at);
    leftOut.set(what + supply, { what, supply });
  }
  dropUnread(program, (name) => readBySecrets.has(name) || isSecretName(name));
  reportSecretsInCode(program, secrets, substitutes, diagnostics);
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
function reportSecretsInCode(
  program: Program,
  secrets: WrittenSecret[],
  substitutes: Substitutes,
  diagnostics: Diagnostics,
): void {
  const sought = new Map(
    secrets.filter(({ text }) => text.length >= SHORTEST_TO_SEARCH).map((secret) => [secret.text, secret]),
  );
  if (sought.size === 0) return;
  const written = (key: string, value: unknown): unknown =>
    /^(at|type|kind|name|action)$/.test(key) ? undefined : value;
  const steps = stepsIn(...program.entries).filter(({ body }) => isAction(body));
  const inputs = [...program.inputs, ...program.entries.flatMap(inputsOf)].filter(({ command }) => command);
  const places = [
    ...steps.map(({ body, env, variables, at }) => ({ code: JSON.stringify([body, env, variables], written), at })),
    ...inputs.map(({ command, at = NOWHERE }) => ({ code: JSON.stringify(command, written), at })),
  ];
  for (const [text, secret] of sought) {
    const place = places.find(({ code }) => code.includes(JSON.stringify(text).slice(1, -1)));
    if (place) diagnostics.report(messages.secretRemains(substitutes.nameOf(secret)), place.at);
  }
}
