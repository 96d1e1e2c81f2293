import { entriesOf, type Node, type TableNode } from '../files/documents/node.ts';
import type { Expr, InventoryFacts } from '../program/index.ts';
import { canonicalName } from '../program/name.ts';
import { expressionsIn } from '../program/walk.ts';
import { holdsSecret } from '../values/secrets/secret-name.ts';
import { holdsVaultValue } from './ansible/vault-values.ts';
import type { Inventory } from './types.ts';

/** A shorter value is a switch or a count, unless it is called a password. */
export const SHORTEST_SECRET = 6;

/** The secrets in a host's variable. `under` is the name, of the value or of a table around it, that makes it one. */
export function secretsIn(expr: Expr, under: string | undefined): Expr[] {
  if (expr.kind === 'list') return expr.items.flatMap((item) => secretsIn(item, under));
  if (expr.kind === 'table')
    return expr.entries.flatMap(({ key, value }) => secretsIn(value, holdsSecret(keyText(key)) ? keyText(key) : under));
  if (under === undefined) return [];
  if (expr.kind !== 'literal') return [expr];
  if (expr.value === null || expr.value === '' || typeof expr.value === 'boolean') return [];
  return `${expr.value}`.length >= SHORTEST_SECRET || /pass/i.test(under) ? [expr] : [];
}

/** The parts of a value that its node has from a Vault, however short. */
export function vaultSecretsIn(expr: Expr, node: Node | undefined): Expr[] {
  if (expr.kind === 'list' && node?.kind === 'list')
    return expr.items.flatMap((item, index) => vaultSecretsIn(item, node.items[index]));
  if (expr.kind === 'table' && node?.kind === 'table')
    return expr.entries.flatMap(({ key, value }) => vaultSecretsIn(value, fieldNamed(node, keyText(key))));
  return node && holdsVaultValue(node) ? writtenParts(expr) : [];
}

/** What a Program says of an inventory's secrets, given those that its hosts' variables hold. */
export function secretFacts(held: Expr[], { vaultSettings }: Inventory): Pick<InventoryFacts, 'secrets' | 'vault'> {
  const settings = (vaultSettings ?? []).map(({ text, span }): Expr => ({ kind: 'literal', value: text, at: span }));
  const secrets = eachOnce([...held, ...settings]);
  return {
    ...(secrets.length > 0 && { secrets }),
    ...(vaultSettings && { vault: { settings: vaultSettings.map(({ span }) => span) } }),
  };
}

export const fieldNamed = (table: TableNode | undefined, name: string): Node | undefined =>
  table?.fields[name] ?? entriesOf(table).find(({ key }) => canonicalName(key) === canonicalName(name))?.node;

/** The texts and numbers in a value, without the keys of its tables. */
export function writtenParts(expr: Expr): Expr[] {
  if (expr.kind === 'table') return expr.entries.flatMap(({ value }) => writtenParts(value));
  if (expr.kind !== 'literal') return expressionsIn(expr).flatMap(writtenParts);
  return expr.value === null || expr.value === '' || typeof expr.value === 'boolean' ? [] : [expr];
}

export const keyText = (key: Expr | undefined): string => (key?.kind === 'literal' ? `${key.value}` : '');

/** The hosts of a group each have a copy of what was written once. */
export const identityOf = ({ type, secret, ...expr }: Expr): string => JSON.stringify(expr);

export const eachOnce = (secrets: Expr[]): Expr[] => [
  ...new Map(secrets.map((expr) => [identityOf(expr), expr])).values(),
];
