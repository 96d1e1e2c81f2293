import type { Expr, ExprOf } from '../../../../runtime/program/index.ts';
import { canonicalName } from '../../../../runtime/program/name.ts';
import { parsedAtRunTime } from '../../../diagnostics/catalogue/shell-target.ts';
import { quote, slotOf } from '../words.ts';
import { type Chain, subject } from './chain.ts';

const isBuiltin = (expr: Expr, name: string): boolean => expr.kind === 'builtin' && expr.name === name;

const keyOf = (expr: Expr): unknown => expr.kind === 'member' && expr.key.kind === 'literal' && expr.key.value;

/** `steps.NAME`, `result`, or one of the `results` of a step that fans out. */
function isRecord(expr: Expr): boolean {
  const fields = expr.type?.is === 'table' ? expr.type.fields : {};
  const isNamed = expr.kind === 'member' && isBuiltin(expr.object, 'steps');
  return isNamed || isBuiltin(expr, 'result') || ('status_code' in fields && 'outputs' in fields);
}

export function emitMember(expr: ExprOf<'member'>, chain: Chain): void {
  const { object, key } = expr;
  if (isBuiltin(object, 'env')) chain.add('env_value', chain.text(key));
  else if (isBuiltin(object, 'host')) chain.add('host_fact', chain.text(key));
  else if (isBuiltin(object, 'steps')) stepRecord(key, chain);
  else if (keyOf(expr) === 'json' && isRecord(object)) chain.code.report(parsedAtRunTime('JSON'));
  else {
    const mayBeText =
      !['list', 'table'].includes(object.type?.is ?? '') && /^(false|length|\d+)$/.test(`${keyOf(expr)}`);
    const isOutput = keyOf(object) === 'outputs' && key.kind === 'literal';
    withReceiver(expr, chain, (self, inner) => {
      const name = isOutput ? slotOf(canonicalName(`${key.value}`)) : inner.text(key);
      inner.add(mayBeText ? 'text_member' : 'member', self, name);
    });
  }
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
    if (!isRecord(expr.object)) chain.add('as_present', subject(expr.object), subject(expr));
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
