import type { Expr, ExprOf } from '../../../../program/index.ts';
import { canonicalName } from '../../../../program/name.ts';
import { isBuiltin, keyOf } from '../../../../program/walk.ts';
import { quote, slotOf } from '../words.ts';
import { type Chain, isUntyped, subject } from './chain.ts';

/** `steps.NAME` or `result`, which are never missing. */
export const isNamedRecord = (expr: Expr): boolean =>
  (expr.kind === 'member' && isBuiltin(expr.object, 'steps')) || isBuiltin(expr, 'result');

export function emitMember(expr: ExprOf<'member'>, chain: Chain): void {
  const { object, key } = expr;
  if (isBuiltin(object, 'env')) chain.add('env_value', chain.text(key));
  else if (isBuiltin(object, 'host')) chain.add('host_fact', chain.text(key));
  else if (isBuiltin(object, 'facts')) chain.add('read_fact', chain.text(key));
  else if (isBuiltin(object, 'steps')) stepRecord(key, chain);
  else memberOfValue(expr, chain);
}

function memberOfValue(expr: ExprOf<'member'>, chain: Chain): void {
  const written = keyOf(expr);
  const isData = expr.object.type?.is === 'list' || expr.object.type?.is === 'table';
  // `text_member` brings an awk program into the script, so it is used only for a key that text may have.
  const mayBeText = !isData && (written === undefined || /^(length|\d+)$/.test(written));
  const slot = written !== undefined && keyOf(expr.object) === 'outputs' ? slotOf(canonicalName(written)) : written;
  const hasUntypedKey = written === undefined && (isUntyped(expr.object) || isUntyped(expr.key));
  withReceiver(expr, chain, (self, inner) => {
    if (hasUntypedKey) inner.add('untyped_member', self, inner.value(expr.key), subject(expr.key));
    else if (slot !== written) inner.add('output_member', self, inner.text(expr.key), `${slot}`);
    else inner.add(mayBeText ? 'text_member' : 'member', self, keyWord(expr, inner));
  });
}

/** A position counts by its size, however it was spelled: `01` is 1. */
function keyWord({ object, key }: ExprOf<'member'>, chain: Chain): string {
  const isPosition = /^(list|string)$/.test(`${object.type?.is}`) && /^(integer|number)$/.test(`${key.type?.is}`);
  if (!isPosition || (key.kind === 'literal' && !key.spelling)) return chain.text(key);
  chain.add('to_number', chain.value(key), subject(key));
  return `"${chain.keep()}"`;
}

/** Evaluates what stands before the dot. Under `?.` a missing value is the result. `check` tests it in `_r`. */
export function withReceiver(
  expr: ExprOf<'member' | 'method'>,
  chain: Chain,
  use: (self: string, chain: Chain) => void,
  check?: string,
): void {
  const literal = chain.code.script.literal(expr.object);
  if (literal && !isUntyped(expr.object)) {
    use(quote(literal), chain);
    return;
  }
  chain.into(expr.object);
  const usePresent = (inner: Chain): void => {
    if (check) inner.add(check);
    use(`"${inner.keep()}"`, inner);
  };
  if (expr.optional) chain.branch('-n "$_r"', usePresent);
  else {
    if (!isNamedRecord(expr.object)) chain.add('as_present', subject(expr.object), subject(expr));
    usePresent(chain);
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
