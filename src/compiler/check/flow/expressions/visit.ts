import type { Expr, ExprOf } from '../../../../program/index.ts';
import { expressionsIn, isBuiltin, keyOf } from '../../../../program/walk.ts';
import { isNull } from '../../../program-queries.ts';
import { NEVER } from '../paths/logic.ts';
import type { FlowPlace } from '../state/place.ts';
import { presentIn, truthOf } from './conditions.ts';
import type { ExpressionFindings, ExpressionUse, LetValue } from './findings.ts';
import { readName } from './name.ts';
import { readRecord } from './record.ts';
import { markSecretEnv } from './secrets.ts';
import { checkInventoryCall } from './site-hosts.ts';

export const VALUE: ExpressionUse = { need: 'value' };
export const NOTHING: ExpressionUse = { need: 'nothing' };

/** Checks the reads in one part of an expression. `given` is what the part around it does with its value. */
export function visit(expr: Expr, given: ExpressionUse, place: FlowPlace, findings: ExpressionFindings): void {
  const use = findings.isLookingAhead ? { ...given, ...NOTHING } : given;
  if (expr.kind === 'variable' || expr.kind === 'builtin') readName(expr, use, place, findings);
  else if (expr.kind === 'member' || expr.kind === 'method') visitAccess(expr, use, place, findings);
  else if (expr.kind === 'binary') visitBinary(expr, use, place, findings);
  else if (expr.kind === 'conditional') visitConditional(expr, use, place, findings);
  else if (expr.kind === 'let') visitLet(expr, use, place, findings);
  else if (expr.kind === 'parameter') noteLetRead(expr, use, place, findings);
  else if (expr.kind === 'arrow') visit(expr.body, VALUE, place, withParameters(expr.parameters, undefined, findings));
  else visitOperands(expr, place, findings);
  if (expr.kind === 'call' && expr.name === 'inventory') checkInventoryCall(expr, place);
  markSecretEnv(expr, place);
}

function visitOperands(expr: Expr, place: FlowPlace, findings: ExpressionFindings): void {
  const takesUnset =
    (expr.kind === 'unary' && expr.operator === 'typeof') || (expr.kind === 'call' && expr.name === 'optional');
  for (const operand of expressionsIn(expr)) visit(operand, takesUnset ? NOTHING : VALUE, place, findings);
}

function visitConditional(
  { test, yes, no }: ExprOf<'conditional'>,
  use: ExpressionUse,
  place: FlowPlace,
  findings: ExpressionFindings,
): void {
  const { paths } = place.analysis;
  visit(test, VALUE, place, findings);
  const holds = truthOf(test, place, findings);
  visit(yes, use, paths.narrow(place, holds), findings);
  visit(no, use, paths.narrow(place, paths.logic.not(holds)), findings);
}

/** The same findings inside a `let` or an arrow, whose parameters hide any outer `let` of their name. */
const withParameters = (
  names: string[],
  value: LetValue | undefined,
  findings: ExpressionFindings,
): ExpressionFindings => ({
  ...findings,
  letsInScope: new Map([...findings.letsInScope, ...names.map((name) => [name, value] as const)]),
});

/**
 * The value is worked out only where the body reads it, so it is checked last, on those paths. Its names are looked up
 * first, since a condition in the body may test it.
 */
function visitLet(
  { name, value, body }: ExprOf<'let'>,
  use: ExpressionUse,
  place: FlowPlace,
  findings: ExpressionFindings,
): void {
  const lookAhead = (): void => visit(value, NOTHING, place, { ...findings, tested: [], isLookingAhead: true });
  const readOn: LetValue['readOn'] = new Map();
  lookAhead();
  visit(body, use, place, withParameters([name], { value, readOn }, findings));
  if (findings.isLookingAhead) return;
  for (const [need, paths] of readOn) visit(value, { need }, place.analysis.paths.narrow(place, paths), findings);
  // Each of those visits has typed the names for its own paths alone.
  if (readOn.size > 1) lookAhead();
}

function noteLetRead(
  expr: ExprOf<'parameter'>,
  { need }: ExpressionUse,
  place: FlowPlace,
  findings: ExpressionFindings,
): void {
  const bound = findings.letsInScope.get(expr.name);
  if (!bound) return;
  findings.lets.set(expr, bound);
  if (findings.isLookingAhead) return;
  bound.readOn.set(need, place.analysis.paths.logic.or(bound.readOn.get(need) ?? NEVER, place.when));
}

function visitAccess(
  expr: ExprOf<'member' | 'method'>,
  use: ExpressionUse,
  place: FlowPlace,
  findings: ExpressionFindings,
): void {
  visit(expr.object, { need: expr.optional ? 'nothing' : 'value', by: { expr, use } }, place, findings);
  const name = keyOf(expr);
  if (name !== undefined && isBuiltin(expr.object, 'steps')) readRecord(expr, name, use, place, findings);
  const inside = expr.optional ? place.analysis.paths.narrow(place, presentIn(expr.object, place, findings)) : place;
  for (const operand of expr.kind === 'member' ? [expr.key] : expr.args) visit(operand, VALUE, inside, findings);
}

function visitBinary(
  { operator, left, right }: ExprOf<'binary'>,
  use: ExpressionUse,
  place: FlowPlace,
  findings: ExpressionFindings,
): void {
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
  const comparison: ExpressionUse = isNull(left) || isNull(right) ? NOTHING : { need: 'comparison' };
  const operands = operator === '===' || operator === '!==' ? comparison : VALUE;
  visit(left, operands, place, findings);
  visit(right, operands, place, findings);
}
