import type { ExprOf } from '../../../../program/index.ts';
import { SHELL_JINJA } from '../jinja/code.ts';
import { lowerRendering } from '../jinja/index.ts';
import type { Chain } from './chain.ts';

/** A call of Jinja whose result is not known when building, or one of the calls that a template is lowered to. */
export function emitJinja(expr: ExprOf<'call'>, chain: Chain): void {
  const { name, args } = expr;
  const { code } = chain;
  const [place, placed] = args;
  if (name === 'Jinja.render') {
    const lowered = lowerRendering(expr, (part) => code.constant(part));
    if (typeof lowered === 'string') code.refuse(lowered);
    else chain.into(lowered);
  } else if (name === `${SHELL_JINJA}at` && place && placed)
    chain.add(`{ ${code.chain((inner) => inner.into(placed))} || jinja_failed_at ${chain.text(place)}; }`);
  else if (name.startsWith(SHELL_JINJA))
    chain.add(name.replace(SHELL_JINJA, 'jinja_'), ...args.map((arg) => chain.value(arg)));
  else code.refuse('this Jinja filter or test, with values of the run');
}
