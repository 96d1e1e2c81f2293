import type { Expr } from '../../../../runtime/program/index.ts';
import { expressionsIn } from '../../../../runtime/program/walk.ts';
import type { Place } from '../place.ts';
import { envNameOf, type Findings } from './site.ts';

/** Functions that may give another answer the next time. */
const CHANGING = new Set([
  'exists',
  'readFile',
  'now',
  'strftime',
  'uuid',
  'inventory',
  'Python.now',
  'Python.isFile',
  'Python.isDir',
  'Math.random',
]);

/** A text that is the same for two expressions only if they are sure to have the same value. */
export function identityOf(expr: Expr, place: Place, findings: Findings): string {
  const { unknowns } = place.analysis;
  const reading = findings.readings.get(expr);
  if (reading) return reading.version;
  if (expr.kind === 'call' && CHANGING.has(expr.name)) return `once ${unknowns.id(findings)}.${unknowns.id(expr)}`;
  const envName = envNameOf(expr);
  if (envName !== undefined || (expr.kind === 'builtin' && expr.name === 'env')) {
    const tables = place.env.filter((table) => table.some(({ name }) => name === (envName ?? name)));
    return `env ${envName} ${place.run?.environChanges ?? 0} ${tables.map((table) => unknowns.id(table))}`;
  }
  if (expr.kind === 'builtin')
    return `${expr.name} ${expr.name === 'host' || expr.name === 'username' ? place.host?.depth : ''}`;
  const { at, type, secret, ...node } = expr;
  const own = Object.values(node).filter((part) => typeof part !== 'object');
  const operands = expressionsIn(expr).map((operand) => identityOf(operand, place, findings));
  return `${JSON.stringify([own, expr.kind === 'arrow' && expr.parameters])}(${operands})`;
}
