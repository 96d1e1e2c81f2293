import type { Expr } from '../../../../program/index.ts';
import type { DialectContext } from '../../dialect.ts';
import { binary, conditional, member, type TreeOperand } from '../../kit/expr.ts';

/** `$NAME`, `${NAME}` or `${NAME:-fallback}`. */
export const ENV_REFERENCE = /\$(?:(?<bare>[A-Za-z_]\w*)|\{(?<braced>[A-Za-z_]\w*)(?::-(?<fallback>[^}]*))?\})/g;

export const nameIn = ({ groups }: RegExpExecArray): string => groups?.bare ?? groups?.braced ?? '';

/** The value of a reference where the plan runs. An unset or empty variable gives its fallback, or else `otherwise`. */
export function envValue(reference: RegExpExecArray, { builtinValue }: DialectContext, otherwise?: Expr): Expr {
  const value = binary(member(builtinValue('env'), nameIn(reference)), '??', '');
  const fallback: TreeOperand | undefined = reference.groups?.fallback ?? otherwise;
  return fallback === undefined ? value : conditional(binary(value, '===', ''), fallback, value);
}
