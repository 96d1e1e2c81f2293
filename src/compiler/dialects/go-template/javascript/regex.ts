import type { Expr } from '../../../../program/index.ts';
import { regexFault } from '../../../regex-fault.ts';
import { regex } from '../../kit/expr.ts';
import { unsupported } from '../../kit/faults.ts';
import type { GoNamespace, GoTerm, ValueUse } from '../values/term.ts';

/** A variable of the code may hold a regular expression, but it is no value: only some methods take one. */
interface ScriptRegex extends GoNamespace {
  regex: Expr;
}

export function scriptRegex(written: string): ScriptRegex {
  const close = written.lastIndexOf('/');
  const [pattern, flags] = [written.slice(1, close), written.slice(close + 1)];
  // Node 18, on which bundles run, lacks the newer flags.
  const fault = /[^gimsuy]/.test(flags) ? 'its flags are among gimsuy' : regexFault(() => new RegExp(pattern, flags));
  if (fault) unsupported(`regular expression ${written}`, `mend it: ${fault}`);
  const misplaced = ({ at }: ValueUse): never =>
    unsupported(
      'regular expression in this place',
      'write `/…/.test(text)`, or give it to `match`, `replace` or `split`',
      at,
    );
  return { name: written, regex: regex(pattern, flags), get: (_, use) => misplaced(use), whole: misplaced };
}

export const regexIn = (term: GoTerm | ScriptRegex): Expr | undefined => ('regex' in term ? term.regex : undefined);
