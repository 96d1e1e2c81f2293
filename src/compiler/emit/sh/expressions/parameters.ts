import type { Expr, ExprOf } from '../../../../program/index.ts';
import { describe } from '../../../../values/describe.ts';
import { slotOf } from '../words.ts';
import type { Chain } from './chain.ts';
import type { Code, ShellParameter } from './code.ts';

export const parameterOf = (expr: Expr, { parameters }: Code): ShellParameter | undefined =>
  expr.kind === 'parameter' ? parameters.findLast(({ name }) => name === expr.name) : undefined;

/**
 * The name of a function for an arrow. Those around it stay in view, since `local` is scoped dynamically. `listAt` is
 * the position of the parameter that stands for the whole list, which the runtime does not pass.
 */
export function arrowFunction(expr: Expr | undefined, { code: outer }: Chain, listAt?: number): string {
  if (expr?.kind !== 'arrow') {
    outer.refuse('a function that is not written as an arrow', expr?.at);
    return ':';
  }
  // A `let` from further out may be worked out in here, and must still see the parameter that this one hides.
  const own = expr.parameters.map((name) => ({
    name,
    variable: `_p${outer.parameters.filter((hidden) => hidden.name === name).length || ''}_${slotOf(name)}`,
  }));
  const write = (code: Code): void => {
    const locals = own.map(
      ({ variable }, index) => `${variable}="${index === listAt ? '$_walked_list' : `\${${index + 1}-}`}"`,
    );
    if (locals.length > 0) code.line(`local ${locals.join(' ')}`);
    code.rootNames = outer.rootNames;
    code.parameters = [...outer.parameters, ...own];
    code.result(expr.body);
  };
  return outer.script.define(`${outer.name}_arrow`, describe(expr), write, expr.at ?? outer.at);
}

/** The value gets a function that works it out when it is first called, and then keeps it behind a `=`. */
export function emitLet({ name, value, body, at }: ExprOf<'let'>, chain: Chain): void {
  const { script, rootNames, parameters } = chain.code;
  const write = (code: Code): void => {
    const kept = `_kept_${code.name}`;
    code.rootNames = rootNames;
    code.parameters = parameters;
    const workOut = (): void => {
      code.result(value);
      code.line(`${kept}="=$_r"`);
    };
    code.block(`if [ -z "$${kept}" ]; then`, workOut, 'fi');
    code.line(`_r=\${${kept}#=}`);
  };
  const getter = script.define(`let_${name}`, describe(value), write, at ?? chain.code.at);
  chain.add(`_kept_${getter}=''`);
  chain.code.parameters = [...parameters, { name, getter }];
  chain.into(body);
  chain.code.parameters = parameters;
}
