import type { Expr, ExprOf } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { isBuiltin, keyOf } from '../../../../program/walk.ts';
import { parsedAtRunTime } from '../../../diagnostics/catalogue/shell-target.ts';
import { quote, slotOf } from '../words.ts';
import { type Chain, subject } from './chain.ts';

/** `steps.NAME` or `result`, which are never missing. */
const isNamedRecord = (expr: Expr): boolean =>
  (expr.kind === 'member' && isBuiltin(expr.object, 'steps')) || isBuiltin(expr, 'result');

/** Also one of a step's `results`. A bundle does not store a type's fields, so only a diagnostic may depend on this. */
function isRecord(expr: Expr): boolean {
  const fields = expr.type?.is === 'table' ? expr.type.fields : {};
  return isNamedRecord(expr) || ('status_code' in fields && 'outputs' in fields);
}

export function emitMember(expr: ExprOf<'member'>, chain: Chain): void {
  const { object, key } = expr;
  if (isBuiltin(object, 'env')) chain.add('env_value', chain.text(key));
  else if (isBuiltin(object, 'host')) chain.add('host_fact', chain.text(key));
  else if (isBuiltin(object, 'facts')) chain.add('read_fact', chain.text(key));
  else if (isBuiltin(object, 'steps')) stepRecord(key, chain);
  else if (keyOf(expr) === 'json' && isRecord(object)) chain.code.report(parsedAtRunTime('JSON'));
  else memberOfValue(expr, chain);
}

function memberOfValue(expr: ExprOf<'member'>, chain: Chain): void {
  const written = keyOf(expr);
  const isData = expr.object.type?.is === 'list' || expr.object.type?.is === 'table';
  // `text_member` brings an awk program into the script, so it is used only for a key that text may have.
  const mayBeText = !isData && (written === undefined || /^(length|\d+)$/.test(written));
  const output = keyOf(expr.object) === 'outputs' ? written : undefined;
  withReceiver(expr, chain, (self, inner) => {
    const key = output === undefined ? keyWord(expr, inner) : slotOf(canonicalName(output));
    inner.add(mayBeText ? 'text_member' : 'member', self, key);
  });
}

/** A position counts by its size, however it was spelled: `01` is 1. */
function keyWord({ object, key }: ExprOf<'member'>, chain: Chain): string {
  const isPosition = /^(list|string)$/.test(`${object.type?.is}`) && /^(integer|number)$/.test(`${key.type?.is}`);
  if (!isPosition || (key.kind === 'literal' && !key.spelling)) return chain.text(key);
  chain.add('to_number', chain.value(key), subject(key));
  return `"${chain.keep()}"`;
}

/** Evaluates what stands before the dot. Under `?.` a missing value is the result. */
export function withReceiver(
  expr: ExprOf<'member' | 'method'>,
  chain: Chain,
  use: (self: string, chain: Chain) => void,
): void {
  const literal = chain.code.script.literal(expr.object);
  if (literal) {
    use(quote(literal), chain);
    return;
  }
  chain.into(expr.object);
  if (expr.optional) chain.branch('-n "$_r"', (inner) => use(`"${inner.keep()}"`, inner));
  else {
    if (!isNamedRecord(expr.object)) chain.add('as_present', subject(expr.object), subject(expr));
    use(`"${chain.keep()}"`, chain);
  }
}

function stepRecord(key: Expr, chain: Chain): void {
  const known = chain.code.script.literalText(key);
  if (known !== undefined) {
    chain.add('step_record', slotOf(canonicalName(known)));
    return;
  }
  const cases = [...chain.code.script.names.records].map((name) => `${quote(name)}) step_record ${slotOf(name)} ;;`);
  chain.add('canonical_name', chain.text(key));
  chain.add('case $_r in', ...cases, "*) step_record '' ;; esac");
}
