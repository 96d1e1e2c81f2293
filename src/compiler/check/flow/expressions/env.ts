import type { Expr } from '../../../../program/index.ts';
import { isBuiltin, keyOf } from '../../../../program/walk.ts';

/** The name in `env.NAME` or `{env:NAME}`. */
export function envNameOf(expr: Expr): string | undefined {
  if (expr.kind === 'member') return isBuiltin(expr.object, 'env') ? keyOf(expr) : undefined;
  const [name] = expr.kind === 'call' && expr.name === 'env' ? expr.args : [];
  return name?.kind === 'literal' ? String(name.value) : undefined;
}
