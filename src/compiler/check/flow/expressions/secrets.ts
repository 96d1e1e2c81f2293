import type { Action, Expr } from '../../../../program/index.ts';
import { traitsOf } from '../../../../program/traits.ts';
import { expressionsIn, keyOf } from '../../../../program/walk.ts';
import { isSecretEnvName } from '../../../../values/secrets/names.ts';
import { secretInSudoArguments } from '../../../diagnostics/catalogue/flow.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';
import { isLiftedHole, writtenName } from '../state/scope.ts';
import { envNameOf } from './env.ts';

const COMPARISONS = new Set(['===', '!==', '<', '<=', '>', '>=', 'in']);

/**
 * The read of a secret that this expression's value is made from. Testing a secret or taking its length gives none.
 * Flow analysis marks the reads, so this holds for any expression of a checked Program.
 */
function secretIn(expr: Expr): Expr | undefined {
  if (expr.secret) return expr;
  const isTest =
    (expr.kind === 'binary' && COMPARISONS.has(expr.operator)) || (expr.kind === 'unary' && expr.operator === '!');
  if (isTest || keyOf(expr) === 'length') return undefined;
  for (const operand of expr.kind === 'conditional' ? [expr.yes, expr.no] : expressionsIn(expr)) {
    const secret = secretIn(operand);
    if (secret) return secret;
  }
  return undefined;
}

export const isSecret = (expr: Expr): boolean => secretIn(expr) !== undefined;

/** Marks a read of the environment whose name says that it is secret, or that an `env` table gave a secret. */
export function markSecretEnv(expr: Expr, place: FlowPlace): void {
  const name = envNameOf(expr);
  if (name === undefined) return;
  const { env, secretEnv } = place.analysis.program;
  const tables = [...place.env, place.run?.environ ?? [], env];
  const isGiven = tables.some((table) => table.some((binding) => binding.secret && binding.name === name));
  if (isGiven || isSecretEnvName(name, secretEnv)) expr.secret = true;
}

/** sudo logs its arguments, and the list form hands them to it as they are. */
export function refuseSecretArguments(action: Action, place: FlowPlace): void {
  if (!('command' in action) || !traitsOf(action).sudo || action.command.form !== 'list') return;
  for (const word of action.command.words) {
    const secret = secretIn(word);
    if (!secret) continue;
    const name = envNameOf(secret) ?? (secret.kind === 'variable' ? secret.name : undefined);
    // A hole lifted out of a defined variable is placed in that variable, far from the command.
    const at = spanOf(name && isLiftedHole(name) ? {} : secret, place);
    place.analysis.diagnostics.report(secretInSudoArguments(name && writtenName(name)), at);
  }
}
