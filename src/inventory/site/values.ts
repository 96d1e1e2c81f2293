import { FatalFault } from '../../files/documents/faults.ts';
import { entriesOf, type Node, type ScalarNode, scalarsWithin } from '../../files/documents/node.ts';
import type { InputShape, Span } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import { holdsSecret } from '../../values/secrets/secret-name.ts';
import { Numeral, type Value } from '../../values/value.ts';
import { withoutValue } from '../ansible/vault-values.ts';
import { type DeferredPiece, isDeferred, isUnusable } from '../types.ts';
import { brokenContract } from './messages.ts';

export type ProcessEnv = Record<string, string | undefined>;

/** What a scenario's template would fill in, or what escapes that. */
const PLACEHOLDER = /(\\?)(\$\{\{|(?<!\$)\{(?:env:(\w+)|[A-Za-z_][\w-]*(?::[^\s{}]+)?)\})/g;

/**
 * What an inventory gives for `name`, with the environment filled in. Where `shape` wants text, `yes` is that word.
 * Throws a FatalFault if it cannot be had.
 */
export function valueOfNode(node: Node, name: string, env: ProcessEnv, shape?: InputShape): Value {
  if (node.kind === 'list') {
    const each = shape?.type === 'list' ? (shape.items ?? { type: 'string' }) : undefined;
    return node.items.map((item) => valueOfNode(item, name, env, each));
  }
  if (node.kind === 'table')
    return Object.fromEntries(
      entriesOf(node).map((entry) => [entry.key, valueOfNode(entry.node, name, env, shape?.properties?.[entry.key])]),
    );
  const { value, text } = node;
  if (typeof value === 'string') return filledText(node, name, env);
  if (value !== null && (shape?.type === 'string' || shape?.type === 'path')) return text;
  return typeof value === 'number' && String(value) !== text ? new Numeral(value, text) : value;
}

function filledText(node: ScalarNode, name: string, env: ProcessEnv): string {
  const refuse = (subject: string, reason: string): never => {
    throw new FatalFault(brokenContract(`${subject} cannot be honoured: ${reason}`, 'write the value out'), node.span);
  };
  const fromEnv = (variable: string): string =>
    env[variable] ?? refuse(name, `${variable} is not set in the environment`);
  const fromScenario = (): never => refuse(name, 'of the placeholders, only {env:NAME} works in this inventory');
  const pieceText = (piece: DeferredPiece): string =>
    typeof piece === 'string' ? piece : 'environment' in piece ? fromEnv(piece.environment) : fromScenario();

  if (isUnusable(node)) return refuse(node.unusable.name, node.unusable.reason);
  if (isDeferred(node)) return node.pieces.map(pieceText).join('');
  if (node.verbatim) return node.text;
  return node.text.replace(PLACEHOLDER, (_, backslash: string, written: string, variable?: string) =>
    backslash ? written : variable ? fromEnv(variable) : fromScenario(),
  );
}

const readsSecretEnv = (node: ScalarNode): boolean =>
  isDeferred(node)
    ? node.pieces.some((piece) => typeof piece === 'object' && 'environment' in piece && holdsSecret(piece.environment))
    : [...node.text.matchAll(PLACEHOLDER)].some(([, , , variable]) => variable && holdsSecret(variable));

/** Gives what `check` gives, or throws its fault as one of the inventory. The fault shows no secret value of `about`. */
export function atLine<Result>(at: Span, check: () => Result, about?: Node): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    const sealed = scalarsWithin(about).filter((node) => node.isFromVault || readsSecretEnv(node));
    throw new FatalFault(brokenContract(sealed.reduce(withoutValue, error.message), error.help), at);
  }
}
