import type { Expr } from '../program/index.ts';
import { holdsSecret } from '../values/secrets/secret-name.ts';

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

export const keyText = (key: Expr | undefined): string => (key?.kind === 'literal' ? `${key.value}` : '');

/** The hosts of a group each have a copy of what was written once. */
export const identityOf = ({ type, secret, ...expr }: Expr): string => JSON.stringify(expr);

export const eachOnce = (secrets: Expr[]): Expr[] => [
  ...new Map(secrets.map((expr) => [identityOf(expr), expr])).values(),
];
