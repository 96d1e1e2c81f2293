import type { Expr, ExprOf } from '../../../../program/index.ts';
import { expressionsIn, isBuiltin, keyOf } from '../../../../program/walk.ts';
import { isNull } from '../../../program-queries.ts';
import { presenceOf } from '../names/lookup.ts';
import type { Content } from '../names/scope.ts';
import { type Formula, NEVER } from '../paths/logic.ts';
import type { Place } from '../place.ts';
import { isSecret, markSecretEnv } from '../secrets.ts';
import { presentIn, truthOf } from './conditions.ts';
import { readName } from './name.ts';
import { readRecord } from './record.ts';
import { type Findings, type LetValue, noFindings, type Use } from './site.ts';

const VALUE: Use = { need: 'value' };
const NOTHING: Use = { need: 'nothing' };

/** Checks every read in an outermost expression. */
export function read(expr: Expr, place: Place, use = VALUE): Findings {
  const findings = noFindings();
  visit(expr, use, place, findings);
  return findings;
}

/** Checks every expression in any parts of a Program. */
export function readAll(place: Place, ...parts: unknown[]): void {
  for (const expr of expressionsIn(parts)) read(expr, place);
}

/** Gives the paths on which a condition is true, and the place for the steps that depend on it. */
export function readCondition(expr: Expr, place: Place): { holds: Formula; inside: Place } {
  const findings = read(expr, place);
  return { holds: truthOf(expr, place, findings), inside: { ...place, tested: [...place.tested, ...findings.tested] } };
}

/** Checks an expression whose value is given a name. */
export function readValue(expr: Expr, place: Place, mayBeMissing = false): Content {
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
export function literalOf(expr: Expr, findings: Findings): Expr | undefined {
  if (expr.kind === 'literal') return expr;
  if (expr.kind === 'list') {
    const items = expr.items.flatMap((item) => literalOf(item, findings) ?? []);
    return items.length === expr.items.length ? { ...expr, items } : undefined;
  }
  const [source, other] = findings.readings.get(expr)?.sources ?? [];
  return other ? undefined : source?.write.literal;
}

function visit(expr: Expr, given: Use, place: Place, findings: Findings): void {
  const use = findings.isLookingAhead ? { ...given, ...NOTHING } : given;
  if (expr.kind === 'variable' || expr.kind === 'builtin') readName(expr, use, place, findings);
  else if (expr.kind === 'member' || expr.kind === 'method') visitAccess(expr, use, place, findings);
  else if (expr.kind === 'binary') visitBinary(expr, use, place, findings);
  else if (expr.kind === 'let') visitLet(expr, use, place, findings);
  else if (expr.kind === 'parameter') noteLetRead(expr, use, place, findings);
  else if (expr.kind === 'arrow') visit(expr.body, VALUE, place, binding(expr.parameters, undefined, findings));
  else if (expr.kind === 'conditional') {
    const { paths } = place.analysis;
    visit(expr.test, VALUE, place, findings);
    const holds = truthOf(expr.test, place, findings);
    visit(expr.yes, use, paths.narrow(place, holds), findings);
    visit(expr.no, use, paths.narrow(place, paths.logic.not(holds)), findings);
  } else {
    const guards =
      (expr.kind === 'unary' && expr.operator === 'typeof') || (expr.kind === 'call' && expr.name === 'optional');
    for (const operand of expressionsIn(expr)) visit(operand, guards ? NOTHING : VALUE, place, findings);
  }
  markSecretEnv(expr, place);
}

const binding = (names: string[], value: LetValue | undefined, findings: Findings): Findings => ({
  ...findings,
  letsInScope: new Map([...findings.letsInScope, ...names.map((name) => [name, value] as const)]),
});

/**
 * The value is worked out only where the body reads it, so it is checked last, on those paths. Its names are looked up
 * first, since a condition in the body may test it.
 */
function visitLet({ name, value, body }: ExprOf<'let'>, use: Use, place: Place, findings: Findings): void {
  const lookAhead = (): void => visit(value, NOTHING, place, { ...findings, tested: [], isLookingAhead: true });
  const readOn: LetValue['readOn'] = new Map();
  lookAhead();
  visit(body, use, place, binding([name], { value, readOn }, findings));
  if (findings.isLookingAhead) return;
  for (const [need, paths] of readOn) visit(value, { need }, place.analysis.paths.narrow(place, paths), findings);
  // Each of those visits has typed the names for its own paths alone.
  if (readOn.size > 1) lookAhead();
}

function noteLetRead(expr: ExprOf<'parameter'>, { need }: Use, place: Place, findings: Findings): void {
  const bound = findings.letsInScope.get(expr.name);
  if (!bound) return;
  findings.lets.set(expr, bound);
  if (findings.isLookingAhead) return;
  bound.readOn.set(need, place.analysis.paths.logic.or(bound.readOn.get(need) ?? NEVER, place.when));
}

function visitAccess(expr: ExprOf<'member' | 'method'>, use: Use, place: Place, findings: Findings): void {
  visit(expr.object, { need: expr.optional ? 'nothing' : 'value', by: { expr, use } }, place, findings);
  const name = keyOf(expr);
  if (name !== undefined && isBuiltin(expr.object, 'steps')) readRecord(expr, name, use, place, findings);
  const inside = expr.optional ? place.analysis.paths.narrow(place, presentIn(expr.object, place, findings)) : place;
  for (const operand of expr.kind === 'member' ? [expr.key] : expr.args) visit(operand, VALUE, inside, findings);
}

function visitBinary({ operator, left, right }: ExprOf<'binary'>, use: Use, place: Place, findings: Findings): void {
  const { paths } = place.analysis;
  if (operator === '&&' || operator === '||' || operator === '??') {
    visit(left, operator === '??' ? { ...use, need: 'nothing' } : VALUE, place, findings);
    const holds = (operator === '??' ? presentIn : truthOf)(left, place, findings);
    visit(
      right,
      operator === '??' ? use : VALUE,
      paths.narrow(place, operator === '&&' ? holds : paths.logic.not(holds)),
      findings,
    );
    return;
  }
  const comparison: Use = isNull(left) || isNull(right) ? NOTHING : { need: 'comparison' };
  const operands = operator === '===' || operator === '!==' ? comparison : VALUE;
  visit(left, operands, place, findings);
  visit(right, operands, place, findings);
}
