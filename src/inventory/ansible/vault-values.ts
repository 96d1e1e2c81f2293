import { makeVerbatim } from '../../files/documents/build.ts';
import { type Node, type ScalarNode, scalarsWithin } from '../../files/documents/node.ts';
import { textOf } from '../../values/bytes.ts';
import type { Vault } from '../../vault/vault.ts';

/** The text of a `!vault` value, which is no template. */
export const openedValue = ({ text, span }: ScalarNode, vault: Vault): ScalarNode => ({
  ...makeVerbatim(textOf(vault.open(text)), span),
  isFromVault: true,
});

export const holdsVaultValue = (node: Node): boolean => scalarsWithin(node).some(({ isFromVault }) => isFromVault);

export function markFromVault(node: Node): void {
  for (const scalar of scalarsWithin(node)) scalar.isFromVault = true;
}

/** A fault about a value quotes it if it is text, and spells it out if it is a number. This takes it out of the message. */
export const withoutValue = (message: string, { text }: ScalarNode): string =>
  message.replace(/"(?:[^"\\]|\\.)*"|-?\b\d[\d.]*/g, (part) => (part.startsWith('"') || part === text ? '***' : part));
