import type { Expr } from '../../../../program/index.ts';
import { expressionsIn } from '../../../../program/walk.ts';
import { presenceOf } from '../names/lookup.ts';
import type { Formula } from '../paths/logic.ts';
import type { FlowPlace } from '../state/place.ts';
import type { ValueFacts } from '../state/scope.ts';
import { truthOf } from './conditions.ts';
import { type ExpressionFindings, noFindings } from './findings.ts';
import { isSecret } from './secrets.ts';
import { NOTHING, VALUE, visit } from './visit.ts';

/** Checks every read in an outermost expression. */
export function read(expr: Expr, place: FlowPlace, use = VALUE): ExpressionFindings {
  const findings = noFindings();
  visit(expr, use, place, findings);
  return findings;
}

/** Checks every expression in any parts of a Program. */
export function readAll(place: FlowPlace, ...parts: unknown[]): void {
  for (const expr of expressionsIn(parts)) read(expr, place);
}

/** Gives the paths on which a condition is true, and the place for the steps that depend on it. */
export function readCondition(expr: Expr, place: FlowPlace): { holds: Formula; inside: FlowPlace } {
  const findings = read(expr, place);
  return { holds: truthOf(expr, place, findings), inside: { ...place, tested: [...place.tested, ...findings.tested] } };
}

/** Checks an expression whose value is given a name. */
export function readValue(expr: Expr, place: FlowPlace, mayBeMissing = false): ValueFacts {
  const findings = read(expr, place, mayBeMissing ? NOTHING : VALUE);
  const reading = findings.readings.get(expr);
  const isTest = ['binary', 'unary', 'method', 'let'].includes(expr.kind) || reading;
  return {
    origins: [{ from: 'value', expr }],
    present: mayBeMissing && reading ? presenceOf(reading, place) : undefined,
    truth: isTest ? truthOf(expr, place, findings) : undefined,
    literal: literalOf(expr, findings),
    secret: isSecret(expr),
  };
}

/** The value, if it is written out in full, here or in the one place that a name can come from. */
export function literalOf(expr: Expr, findings: ExpressionFindings): Expr | undefined {
  if (expr.kind === 'literal') return expr;
  if (expr.kind === 'list') {
    const items = expr.items.flatMap((item) => literalOf(item, findings) ?? []);
    return items.length === expr.items.length ? { ...expr, items } : undefined;
  }
  const [source, other] = findings.readings.get(expr)?.sources ?? [];
  return other ? undefined : source?.write.literal;
}
