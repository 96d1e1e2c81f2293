import type { Body, Expr, InputShape, Program } from '../../program/index.ts';
import { traitsOf } from '../../program/traits.ts';
import { expressionsIn, keyOf, stepsIn } from '../../program/walk.ts';
import { hasSecretPart, innerShapes } from '../../values/secrets/parts.ts';
import { secretPartInSudoArguments, secretWithoutMode } from '../diagnostics/catalogue/flow.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { declarationsOf } from '../payload/secrets/declarations.ts';
import { heldSecrets } from '../payload/secrets/inventory.ts';
import { isSecret } from './flow/expressions/secrets.ts';

/** For each variable that is secret only in part, the keys that lead to its secrets. Flow analysis knows nothing of these. */
type SecretKeys = Map<string, Set<string>>;

/** Warns of a secret that goes where others can read it: a new file, whose mode comes from the umask, or sudo's log. */
export function warnOfExposedSecrets(program: Program, diagnostics: Diagnostics): void {
  const steps = stepsIn(...program.entries);
  if (!steps.some(({ body }) => textsWithoutMode(body).length + sudoArguments(body).length > 0)) return;
  const partlySecret = partlySecretVariables(program);
  const hasSecret = (expr: Expr): boolean => isSecret(expr) || readsSecretPart(expr, partlySecret);
  for (const { loop, body, at } of steps) {
    const keys = loop?.over === 'items' && loop.items.kind === 'variable' && partlySecret.get(loop.items.name);
    if (keys) for (const name of loop.as) partlySecret.set(name, keys);
    for (const { name, value } of body.action === 'set' ? body.variables : [])
      if (readsSecretPart(value, partlySecret)) partlySecret.set(name, allKeys(partlySecret));
    if (textsWithoutMode(body).some(hasSecret)) diagnostics.report(secretWithoutMode(), at);
    // A value that is secret as a whole has been refused there already.
    if (sudoArguments(body).some((word) => readsSecretPart(word, partlySecret)))
      diagnostics.report(secretPartInSudoArguments(), at);
  }
}

const allKeys = (partlySecret: SecretKeys): Set<string> =>
  new Set([...partlySecret.values()].flatMap((keys) => [...keys]));

/** What the step may put into a new file for which it names no mode. */
function textsWithoutMode(body: Body): Expr[] {
  if (body.action === 'write') {
    const { content, destination, mode } = body;
    const isDevice = destination.kind === 'literal' && `${destination.value}`.startsWith('/dev/');
    return mode || isDevice ? [] : [content];
  }
  if (body.action !== 'operation' || !body.edit) return [];
  const field = (wanted: string): Expr | undefined => body.fields.find(({ name }) => name === wanted)?.value;
  const create = field('create');
  const mayCreate = create && (create.kind !== 'literal' || create.value === true);
  return mayCreate && !field('mode') ? Object.values(body.edit.texts) : [];
}

const sudoArguments = (body: Body): Expr[] =>
  'command' in body && traitsOf(body).sudo && body.command.form === 'list' ? body.command.words : [];

function partlySecretVariables(program: Program): SecretKeys {
  const found: SecretKeys = new Map();
  for (const input of declarationsOf(program).inputs)
    if (input.secretInParts) found.set(input.name, new Set(keysToSecrets(input)));
  for (const { binding, path } of heldSecrets(program))
    found.set(binding.name, new Set([...(found.get(binding.name) ?? []), ...path]));
  return found;
}

const keysToSecrets = (shape: InputShape): string[] => [
  ...Object.entries(shape.properties ?? {}).flatMap(([key, inner]) =>
    inner.secret || hasSecretPart(inner) ? key : [],
  ),
  ...innerShapes(shape).flatMap(keysToSecrets),
];

function readsSecretPart(expr: Expr, partlySecret: SecretKeys): boolean {
  const keys: (string | undefined)[] = [];
  let root = expr;
  for (; root.kind === 'member'; root = root.object) keys.push(keyOf(root));
  if (root.kind !== 'variable') return expressionsIn(root).some((part) => readsSecretPart(part, partlySecret));
  const secretKeys = partlySecret.get(root.name);
  return !!secretKeys && keys.every((key) => key === undefined || /^\d+$/.test(key) || secretKeys.has(key));
}
