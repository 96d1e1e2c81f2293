import type { Binding, Expr } from '../../../../program/index.ts';
import type { Code } from '../expressions/code.ts';
import { slotOf } from '../words.ts';

/** What writes each part of a step's function. A part that the step lacks is undefined. */
export type Parts = Record<string, (() => void) | undefined>;

export const valuePart = (expr: Expr | undefined, code: Code): Parts[string] => expr && (() => code.result(expr));

export const conditionPart = (expr: Expr | undefined, code: Code): Parts[string] =>
  expr && (() => code.run(code.chain((chain) => chain.condition(expr))));

export function declareVariables(bindings: Binding[], code: Code): void {
  for (const { name, value } of bindings) {
    code.result(value, `or_unknown_slot ${slotOf(name)}`);
    code.line(`declare_variable ${slotOf(name)} "$_r"`);
  }
}
