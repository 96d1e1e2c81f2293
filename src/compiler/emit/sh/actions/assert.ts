import type { AssertAction, Expr } from '../../../../program/index.ts';
import { expressionsIn } from '../../../../program/walk.ts';
import { isWorthShowing } from '../../../../values/compared.ts';
import { subject } from '../expressions/chain.ts';
import type { Code } from '../expressions/code.ts';
import { quote } from '../words.ts';
import type { Emit } from './emit.ts';

export const emit: Emit<AssertAction> = (action, code) => {
  code.run('begin_looking');
  emitConditions(action, 'assertion failed', code);
};

/** Fails unless all the conditions hold. `fallback` stands in for a missing message. */
export function emitConditions(
  { conditions, message }: Omit<AssertAction, 'action'>,
  fallback: string,
  code: Code,
): void {
  code.line("local _unmet=''");
  for (const { that, source } of conditions) {
    code.run(code.chain((chain) => chain.condition(that)));
    const explain = (): void => {
      code.line(`unmet ${quote(source)}`);
      showCompared(that, code);
    };
    code.block('if [ "$_r" = bfalse ]; then', explain, 'fi');
  }
  code.line('[ -n "$_unmet" ] || return 0');
  code.line(`fail ${message ? code.text(message) : quote(fallback)}": $_unmet"`);
}

/** Shows the operands that explain why a condition came out as it did. */
function showCompared(expr: Expr, code: Code): void {
  const gives = (part: Expr, value: boolean): string =>
    `${code.chain((chain) => chain.into(part))} && [ "$_r" = b${value} ]`;
  const onlyIf = (test: string, part: Expr): void =>
    code.block(`if ${test}; then`, () => showCompared(part, code), 'fi');
  if (expr.kind === 'unary' && expr.operator === '!') showCompared(expr.operand, code);
  else if (expr.kind === 'conditional') {
    showCompared(expr.test, code);
    onlyIf(gives(expr.test, true), expr.yes);
    onlyIf(gives(expr.test, false), expr.no);
  } else if (expr.kind === 'binary' && (expr.operator === '&&' || expr.operator === '||')) {
    const decisive = expr.operator === '||';
    onlyIf(`{ ${gives(expr.left, decisive)}; } || { ${gives(expr.right, !decisive)}; }`, expr.left);
    onlyIf(gives(expr.left, !decisive), expr.right);
  } else {
    const isTest = expr.kind === 'call' || expr.kind === 'method' || (expr.kind === 'binary' && expr.operator !== '??');
    for (const operand of (isTest ? expressionsIn(expr) : [expr]).filter(isWorthShowing))
      code.line(`${code.chain((chain) => chain.into(operand))} && compared ${subject(operand)}`);
  }
}
