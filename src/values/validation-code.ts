import type { Expr, Script } from '../program/index.ts';
import { quoteWord, renderScript } from './render-script.ts';
import type { Value } from './value.ts';

/** A `validate` command as one text for a shell's stdin: its values, and then its code. */
export function validationCode(script: Script, evaluate: (expr: Expr) => Value): string {
  const { code, values } = renderScript(script, evaluate);
  const assignments = Object.entries(values).map(([name, text]) => `${name}=${quoteWord(text)}; `);
  return assignments.join('') + code;
}
