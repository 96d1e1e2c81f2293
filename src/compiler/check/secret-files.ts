import type { Expr, InputShape, Program } from '../../program/index.ts';
import { expressionsIn, keyOf, stepsIn } from '../../program/walk.ts';
import { hasSecretPart, innerShapes } from '../../values/secrets/parts.ts';
import { secretWithoutMode } from '../diagnostics/catalogue/flow.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { declarationsOf } from '../payload/secrets/declarations.ts';
import { heldSecrets } from '../payload/secrets/inventory.ts';
import { isSecret } from './flow/expressions/secrets.ts';

/** For each variable that is secret only in part, the keys that lead to its secrets. Flow analysis knows nothing of these. */
type SecretKeys = Map<string, Set<string>>;

/** A new file gets its mode from the umask, which as a rule lets every account read it. */
export function warnOfSecretFiles(program: Program, diagnostics: Diagnostics): void {
  const steps = stepsIn(...program.entries);
  const writes = steps.flatMap(({ body, at }) => (body.action === 'write' && !body.mode ? { ...body, at } : []));
  if (writes.length === 0) return;
  const partlySecret = partlySecretVariables(program);
  for (const { loop } of steps) {
    const keys = loop?.over === 'items' && loop.items.kind === 'variable' && partlySecret.get(loop.items.name);
    if (keys) for (const name of loop.as) partlySecret.set(name, keys);
  }
  for (const { content, destination, at } of writes) {
    const isDevice = destination.kind === 'literal' && `${destination.value}`.startsWith('/dev/');
    if (!isDevice && (isSecret(content) || readsSecretPart(content, partlySecret)))
      diagnostics.report(secretWithoutMode(), at);
  }
}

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
