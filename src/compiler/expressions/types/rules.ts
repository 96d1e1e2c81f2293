import type { Expr, ExprOf, Type } from '../../../program/index.ts';
import { UNKNOWN } from '../../../program/type.ts';
import { expressionsIn } from '../../../program/walk.ts';
import { describe } from '../../../values/describe.ts';
import { nearest } from '../../../values/nearest.ts';
import {
  dashInName,
  neverEqual,
  unknownField,
  unknownStatus,
  unknownSystem,
} from '../../diagnostics/catalogue/expressions.ts';
import { isNull } from '../../program-queries.ts';
import { METHOD_SIGNATURES, TEXT_FUNCTIONS } from '../language/signatures.ts';
import { PREDICATES } from '../language/vocabulary.ts';
import type { Judge } from './judge.ts';
import { isField, isStepRecord, writtenKey } from './shapes.ts';
import { fieldOf, isNumber, nameOf } from './types.ts';

const typeOf = (expr: Expr): Type => expr.type ?? UNKNOWN;

/** Where the language is stricter than TypeScript. `mayBeMissing`: the author has allowed for a missing value. */
export function applyRules(expr: Expr, judge: Judge, mayBeMissing = false): void {
  if (isDashedName(expr, judge)) {
    judge.report(dashInName(describe(expr).replaceAll(' - ', '-')), expr);
    return;
  }
  for (const operand of expressionsIn(expr)) {
    applyRules(operand, judge, allowsMissing(expr, operand, mayBeMissing));
    if (operand.kind === 'spread') judge.need(operand.value, expr.kind === 'table' ? 'table' : 'list');
  }
  if (expr.kind === 'binary') checkBinary(expr, judge);
  else if (expr.kind === 'member') checkMember(expr, judge, mayBeMissing);
  else if (expr.kind === 'method') checkMethod(expr, judge);
  else if (expr.kind === 'conditional') judge.need(expr.test, 'condition');
  else if (expr.kind === 'unary' && expr.operator !== 'typeof') {
    judge.need(expr.operand, expr.operator === '!' ? 'condition' : 'operand', `\`${expr.operator}\``);
  } else if (expr.kind === 'call' && expr.args[0] && (TEXT_FUNCTIONS.has(expr.name) || expr.name === 'words')) {
    judge.need(expr.args[0], expr.name === 'words' ? 'words' : 'text');
  }
}

/** `dry-run`: no spaces, and no `dry` to subtract from. */
function isDashedName(expr: Expr, judge: Judge): boolean {
  if (expr.kind !== 'binary' || expr.operator !== '-') return false;
  const [whole = 0, left = 0, right = 0] = [expr, expr.left, expr.right].map(({ at }) => at?.length);
  return whole === left + 1 + right && (judge.isUndeclared(expr.left) || isDashedName(expr.left, judge));
}

function allowsMissing(expr: Expr, operand: Expr, outer: boolean): boolean {
  if (expr.kind === 'member' || expr.kind === 'method') return operand === expr.object && !!expr.optional;
  // The body may well have a fallback for the value.
  if (expr.kind === 'let') return operand === expr.value || outer;
  if (expr.kind !== 'binary') return expr.kind === 'call' && expr.name === 'optional';
  return expr.operator === '??' ? operand === expr.left || outer : isNull(expr.left) || isNull(expr.right);
}

function checkBinary({ operator, left, right }: ExprOf<'binary'>, judge: Judge): void {
  const sides = [left, right];
  if (operator === '&&' || operator === '||') for (const side of sides) judge.need(side, 'condition', operator);
  else if (operator === '===' || operator === '!==') checkEquality(left, typeOf(left), right, judge);
  else if (operator === 'in') judge.need(left, 'text') && judge.need(right, 'table');
  else if (operator === '+' && sides.some((side) => ['string', 'unknown'].includes(typeOf(side).is))) return;
  else if (operator !== '??') for (const side of sides) judge.need(side, 'operand', `\`${operator}\``);
}

function checkEquality(left: Expr, held: Type, right: Expr, judge: Judge): void {
  const [a, b] = [held, typeOf(right)];
  for (const check of [checkStatus, checkSystem]) {
    check(left, right, judge);
    check(right, left, judge);
  }
  if (a.is === 'unknown' || b.is === 'unknown' || nameOf(a) === nameOf(b)) return;
  const [text, other] = a.is === 'string' ? [left, b] : [right, a];
  const help =
    a.is !== 'string' && b.is !== 'string'
      ? 'compare values of one type'
      : text.kind === 'literal' && (isNumber(other) || other.is === 'boolean')
        ? 'leave out the quotes, or make the other side text with `String(…)`'
        : 'put a literal in quotes, or convert one side with `Number(…)` or `String(…)`';
  judge.report(neverEqual(nameOf(a), nameOf(b), help), right);
}

/** `steps.build.status === "success"` would quietly never hold. */
function checkStatus(status: Expr, word: Expr, judge: Judge): void {
  if (!isField(status, 'status') || word.kind !== 'literal' || typeof word.value !== 'string') return;
  if (isStepRecord(status.object) && !['ok', 'failed', 'skipped'].includes(word.value)) {
    judge.report(unknownStatus(word.value), word);
  }
}

/** By the name that `os` has, those that people write for it. */
const OTHER_SYSTEM_NAMES = {
  linux: /^(?:linux|debian|ubuntu|redhat|rhel|centos|fedora|alpine)$/i,
  macos: /^(?:mac ?os|mac|osx|darwin)$/i,
  freebsd: /^freebsd$/i,
};

/** `os === "Linux"` would quietly never hold. */
function checkSystem(system: Expr, word: Expr, judge: Judge): void {
  if (system.kind !== 'builtin' || system.name !== 'os' || word.kind !== 'literal') return;
  const written = String(word.value);
  const [meant] = Object.entries(OTHER_SYSTEM_NAMES).find(([, names]) => names.test(written)) ?? [];
  if (meant && meant !== written) judge.report(unknownSystem(written, meant), word);
}

function checkMethod({ object, name, args: [first] }: ExprOf<'method'>, judge: Judge): void {
  const self = typeOf(object);
  if (first?.kind === 'arrow' && PREDICATES.has(name)) judge.need(first.body, 'condition');
  else if (first?.kind === 'arrow' && (name === 'sort' || name === 'toSorted')) judge.need(first.body, 'order');
  else if (first && self.is === 'list' && ['includes', 'indexOf', 'lastIndexOf'].includes(name)) {
    checkEquality(object, self.items, first, judge);
  }
}

function checkMember(expr: ExprOf<'member'>, judge: Judge, mayBeMissing: boolean): void {
  const [self, name] = [typeOf(expr.object), writtenKey(expr)];
  if (name === undefined) judge.need(expr.key, self.is === 'list' ? 'quantity' : 'text');
  if (name === undefined || judge.reads.has(expr) || fieldOf(self, name)) return;
  const known = self.is === 'table' ? Object.keys(self.fields) : [];
  const near = nearest(name, self.is === 'table' ? known : ['length']);
  // A table may have the field in another environment, unless the name looks like a slip.
  if (self.is === 'table' && mayBeMissing && !near) return;
  const help = near ? `did you mean \`${/^\w+$/.test(near) ? near : `["${near}"]`}\`?` : fieldHelp(self, name, known);
  judge.report(unknownField(describe(expr.object), nameOf(self), name, help), expr.key.at ? expr.key : expr);
}

function fieldHelp(self: Type, name: string, known: string[]): string {
  if (self.is === 'table')
    return known.length > 0
      ? `its fields are ${known.slice(0, 12).join(', ')}${known.length > 12 ? ', …' : ''}`
      : 'it has no fields';
  if (METHOD_SIGNATURES[self.is === 'list' ? 'Array' : 'String'].has(name)) return `call it: \`${name}(…)\``;
  if (self.is === 'list')
    return 'a list has `length` and items: `list[0]`, `list.at(-1)`, `list.map(item => item.name)`';
  if (self.is === 'string' && /^(?:stdout|stderr|rc|exit_code|changed)/.test(name))
    return 'a `capture` is the stdout itself; for more, name the step and read `steps.NAME.exit_code` and the like';
  return self.is === 'string'
    ? 'if it holds JSON, capture it with `as = "json"` or write `parseJson(…)`'
    : 'remove the field';
}
