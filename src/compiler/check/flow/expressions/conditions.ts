import type { Expr, ExprOf, Step } from '../../../../program/index.ts';
import { isBuiltin, keyOf } from '../../../../program/walk.ts';
import { pathsWhere, type Reading } from '../names/lookup.ts';
import { ALWAYS, type Formula, NEVER } from '../paths/logic.ts';
import type { Constant } from '../paths/unknowns.ts';
import type { FlowPlace } from '../state/place.ts';
import type { Write } from '../state/scope.ts';
import type { ExpressionFindings } from './findings.ts';
import { identityOf } from './identity.ts';
import { hasRun, hasStatus } from './record.ts';

/** The paths on which an expression that has been read is true. */
export function truthOf(expr: Expr, place: FlowPlace, findings: ExpressionFindings): Formula {
  const truth = findings.truth.get(expr) ?? derivedTruth(expr, place, findings) ?? opaqueTruth(expr, place, findings);
  findings.truth.set(expr, truth);
  return truth;
}

/** The paths on which an expression that has been read gives a value. */
export function presentIn(expr: Expr, place: FlowPlace, findings: ExpressionFindings): Formula {
  const { logic } = place.analysis.paths;
  const known = findings.presence.get(expr);
  if (known !== undefined) return known;
  if (expr.kind === 'literal') return expr.value === null ? NEVER : ALWAYS;
  const meant = meaningOf(expr, findings);
  if (meant) {
    const present = presentIn(meant, place, findings);
    findings.presence.set(meant, present);
    return present;
  }
  if (expr.kind === 'binary' && expr.operator === '??') {
    return logic.or(presentIn(expr.left, place, findings), presentIn(expr.right, place, findings));
  }
  const present = place.analysis.unknowns.answer(`present ${identityOf(expr, place, findings)}`);
  return 'object' in expr ? logic.and(present, presentIn(expr.object, place, findings)) : present;
}

/** The body of a `let`, or the value of the name that it binds. */
const meaningOf = (expr: Expr, findings: ExpressionFindings): Expr | undefined =>
  expr.kind === 'let' ? expr.body : findings.lets.get(expr)?.value;

/** For an expression that the analysis cannot see into: an unknown, shared by all expressions that are the same. */
function opaqueTruth(expr: Expr, place: FlowPlace, findings: ExpressionFindings): Formula {
  const { paths, unknowns } = place.analysis;
  const truth = unknowns.answer(`true ${identityOf(expr, place, findings)}`);
  return 'object' in expr ? paths.logic.and(truth, presentIn(expr, place, findings)) : truth;
}

function derivedTruth(expr: Expr, place: FlowPlace, findings: ExpressionFindings): Formula | undefined {
  const { paths, fleet, unknowns } = place.analysis;
  const { logic } = paths;
  const truth = (part: Expr): Formula => truthOf(part, place, findings);

  const meant = meaningOf(expr, findings);
  if (meant) return truth(meant);
  const reading = expr.kind === 'variable' && findings.readings.get(expr);
  if (reading) return pathsWhere(reading, place, (write) => writeIs(true, write, reading, place));
  if (expr.kind === 'unary' && expr.operator === '!') return logic.not(truth(expr.operand));
  if (expr.kind === 'conditional') return logic.choose(truth(expr.test), truth(expr.yes), truth(expr.no));
  if (expr.kind === 'binary') return binaryTruth(expr, place, findings);
  const record = recordOf(expr, 'changed', findings);
  if (record) return logic.and(unknowns.answer(`changed ${record.version}`), hasRun(record, place));
  if (expr.kind !== 'method' || expr.name !== 'includes' || !expr.args[0] || expr.args[1]) return undefined;
  const [sought] = expr.args;
  if (isHostField(expr.object, 'tags') && sought.kind === 'literal') return fleet.having('tag', sought.value, place);
  if (expr.object.kind !== 'list') return undefined;
  const cases = expr.object.items.map((item) => equality(sought, item, place, findings));
  return cases.every((one) => one !== undefined) ? cases.reduce((a, b) => logic.or(a, b), NEVER) : undefined;
}

function binaryTruth(
  { operator, left, right }: ExprOf<'binary'>,
  place: FlowPlace,
  findings: ExpressionFindings,
): Formula | undefined {
  const { paths, unknowns } = place.analysis;
  const { logic } = paths;
  const truth = (part: Expr): Formula => truthOf(part, place, findings);
  switch (operator) {
    case '&&':
      return logic.and(truth(left), truth(right));
    case '||':
      return logic.or(truth(left), truth(right));
    case '??': {
      const fallback = right.kind === 'literal' ? (right.value ? ALWAYS : NEVER) : truth(right);
      return logic.choose(presentIn(left, place, findings), truth(left), fallback);
    }
    case '===':
    case '!==': {
      const equal =
        equality(left, right, place, findings) ??
        equality(right, left, place, findings) ??
        unknowns.answer(
          [left, right]
            .map((side) => identityOf(side, place, findings))
            .sort()
            .join(' === '),
        );
      return operator === '===' ? equal : logic.not(equal);
    }
    case '<':
      return isLess(left, right, place, findings);
    case '>=':
      return logic.not(isLess(left, right, place, findings));
    case '>':
      return isLess(right, left, place, findings);
    case '<=':
      return logic.not(isLess(right, left, place, findings));
    default:
      return undefined;
  }
}

function isLess(low: Expr, high: Expr, place: FlowPlace, findings: ExpressionFindings): Formula {
  const { paths, unknowns } = place.analysis;
  const identity = (side: Expr): string => identityOf(side, place, findings);
  const [least, most] = [numberOf(low), numberOf(high)];
  const isEmpty = (length: Expr): Formula | undefined =>
    keyOf(length) === 'length' ? equality(length, { kind: 'literal', value: 0 }, place, findings) : undefined;
  if (most !== undefined) return (most === 1 ? isEmpty(low) : undefined) ?? unknowns.below(identity(low), most, false);
  if (least === undefined) return unknowns.answer(`${identity(low)} < ${identity(high)}`);
  return paths.logic.not((least === 0 ? isEmpty(high) : undefined) ?? unknowns.below(identity(high), least, true));
}

/** The value of a number that is written out, unless it is too long to be exact. */
const numberOf = (expr: Expr): number | undefined =>
  expr.kind === 'literal' && typeof expr.value === 'number' && Math.abs(expr.value) <= Number.MAX_SAFE_INTEGER
    ? expr.value
    : undefined;

/** The paths on which `subject` equals `other`, if that is a constant. */
function equality(subject: Expr, other: Expr, place: FlowPlace, findings: ExpressionFindings): Formula | undefined {
  if (other.kind !== 'literal') return undefined;
  const { paths, fleet, unknowns } = place.analysis;
  const { logic } = paths;
  const { value } = other;
  if (value === null) return logic.not(presentIn(subject, place, findings));
  const meant = meaningOf(subject, findings);
  // Following both sides of each `??` in a long run of `let`s would take too long.
  if (meant && meant.kind !== 'binary') return equality(meant, other, place, findings);
  if (subject.kind === 'literal') return subject.value === value ? ALWAYS : NEVER;
  if (subject.kind === 'unary' && subject.operator === 'typeof' && value === 'undefined') {
    return logic.not(presentIn(subject.operand, place, findings));
  }
  if (subject.kind === 'binary' && subject.operator === '??') {
    const [own, fallback] = [subject.left, subject.right].map((side) => equality(side, other, place, findings));
    return logic.choose(presentIn(subject.left, place, findings), own ?? NEVER, fallback ?? NEVER);
  }
  const reading = subject.kind === 'variable' && findings.readings.get(subject);
  if (reading) return pathsWhere(reading, place, (write) => writeIs(value, write, reading, place));
  const status = recordOf(subject, 'status', findings);
  if (status) return hasStatus(status, value, place);
  const named = isHostField(subject, 'name') ? fleet.having('name', value, place) : undefined;
  if (named !== undefined) return named;
  const equal = unknowns.equality(identityOf(subject, place, findings), value);
  const exited = value === 0 ? recordOf(subject, 'exit_code', findings) : undefined;
  if (!exited?.sources.every(({ write }) => write.step && failsOnlyByExitCode(write.step)))
    return logic.and(equal, presentIn(subject, place, findings));
  return logic.and(equal, hasStatus(exited, 'ok', place));
}

/**
 * The paths on which a write's value is this constant. Its literal value is relied on only if some step sets the
 * name, as with a flag. Any other name is a setting, which `--var` or an environment may replace.
 */
function writeIs(constant: Constant, write: Write, reading: Reading, place: FlowPlace): Formula {
  const { paths, unknowns } = place.analysis;
  const { logic } = paths;
  if (write.equals) return write.equals(constant);
  const isSwitched = write.step !== undefined || reading.candidates.some(({ step }) => step);
  if (isSwitched && write.literal?.kind === 'literal') {
    const { value } = write.literal;
    return (typeof constant === 'boolean' ? Boolean(value) : value) === constant ? ALWAYS : NEVER;
  }
  const subject = `write ${unknowns.id(write)}`;
  const present = write.present ?? ALWAYS;
  if (typeof constant !== 'boolean') return logic.and(present, unknowns.equality(subject, constant, write.choices));
  const truth = write.truth ?? unknowns.answer(subject);
  return constant ? logic.and(present, truth) : logic.unless(present, truth);
}

const failsOnlyByExitCode = ({ body, capture, extract, retry, hosts, loop }: Step): boolean =>
  'command' in body &&
  !hosts &&
  !loop &&
  !extract &&
  !retry?.until &&
  (capture?.as ?? 'string') === 'string' &&
  !('okCodes' in body && body.okCodes?.includes(0) === false);

/** The step whose `field` this expression is. */
const recordOf = (expr: Expr, field: string, findings: ExpressionFindings): Reading | undefined =>
  expr.kind === 'member' && keyOf(expr) === field && expr.object.kind === 'member'
    ? findings.readings.get(expr.object)
    : undefined;

const isHostField = (expr: Expr, field: string): boolean =>
  expr.kind === 'member' && keyOf(expr) === field && isBuiltin(expr.object, 'host');
