import { CHANGING_FACTS } from '../../../../program/facts.ts';
import { factsReadIn } from '../../../../program/facts-read.ts';
import type { BuiltinName, Expr } from '../../../../program/index.ts';
import { expressionsIn, isBuiltin, isGenerator } from '../../../../program/walk.ts';
import type { FlowPlace } from '../state/place.ts';
import { envNameOf } from './env.ts';
import type { ExpressionFindings } from './findings.ts';

const OF_THE_HOST: BuiltinName[] = ['host', 'username', 'facts'];

const readsChangingFact = (expr: Expr): boolean =>
  expr.kind === 'member' &&
  isBuiltin(expr.object, 'facts') &&
  factsReadIn([expr]).some((name) => CHANGING_FACTS.includes(name));

/** Whether it may give another value the next time that it is worked out. */
export const mayChange = (expr: Expr): boolean =>
  isGenerator(expr) ||
  readsChangingFact(expr) ||
  (expr.kind === 'call' && /^(exists|readFile|inventory|Python\.(now|isFile|isDir))$/.test(expr.name));

/** A text that is the same for two expressions only if they are sure to have the same value. */
export function identityOf(expr: Expr, place: FlowPlace, findings: ExpressionFindings): string {
  const { unknowns } = place.analysis;
  const reading = findings.readings.get(expr);
  if (reading) return reading.version;
  const bound = findings.lets.get(expr);
  if (bound) {
    // A number for the value's own text, which could double with each `let`.
    bound.identity ??= `let ${unknowns.answer(`value ${identityOf(bound.value, place, findings)}`)}`;
    return bound.identity;
  }
  if (mayChange(expr)) return `once ${unknowns.id(findings.readings)}.${unknowns.id(expr)}`;
  const envName = envNameOf(expr);
  if (envName !== undefined || isBuiltin(expr, 'env')) {
    const tables = place.env.filter((table) => table.some(({ name }) => name === (envName ?? name)));
    return `env ${envName} ${place.run?.environChanges ?? 0} ${tables.map((table) => unknowns.id(table))}`;
  }
  if (expr.kind === 'builtin') return `${expr.name} ${OF_THE_HOST.includes(expr.name) ? place.host?.depth : ''}`;
  const { at, type, secret, ...node } = expr;
  const own = Object.values(node).filter((part) => typeof part !== 'object');
  const operands = expressionsIn(expr).map((operand) => identityOf(operand, place, findings));
  return `${JSON.stringify([own, expr.kind === 'arrow' && expr.parameters])}(${operands})`;
}
