// Which hole of a text is open at its end.
import { expressionEnd } from '../../compiler/expressions/end.ts';
import { closersOf } from './closers.ts';

/** What is written so far of a `${{ }}`. */
export function openExpression(before: string): string | undefined {
  const start = before.lastIndexOf('${{');
  const isOpen = start >= 0 && before[start - 1] !== '\\' && expressionEnd(before, start) < 0;
  return isOpen ? before.slice(start + 3) : undefined;
}

/** What is written so far of a `{…}`, such as `trim:env:HO`. */
export const openPlaceholder = (before: string): string | undefined =>
  /(?<![$\\])\{((?:\w+:)*[\w-]*)$/.exec(before)?.[1];

/** What is written so far of Jinja's `{{ }}` or `{% %}`. */
export function openJinjaTag(before: string): string | undefined {
  const start = Math.max(before.lastIndexOf('{{'), before.lastIndexOf('{%'));
  const code = before.slice(start + 2);
  return start < 0 || /[}%]\}/.test(code) ? undefined : code;
}

export const endsInQuotes = (code: string): boolean => /^["']/.test(closersOf(code, 'expression'));

/** The code before the `["`, where code ends in a field that is written as text. */
const beforeQuotedField = (code: string): string | undefined =>
  endsInQuotes(code) ? /^(.*[\w)\]])(?:\?\.)?\[\s*["'][^"']*$/s.exec(code)?.[1] : undefined;

/** Code that ends inside quotes, where no name can stand. */
export const endsInText = (code: string): boolean => endsInQuotes(code) && beforeQuotedField(code) === undefined;

/** The code before the dot or the bracket, where code ends in a field. */
export const beforeField = (code: string): string | undefined =>
  beforeQuotedField(code) ?? /^(.*?[^.\s])\s*\??\.\w*$/s.exec(code)?.[1];

/** The names of the path that code ends in, such as `a.b[0]`. Nothing if it ends in anything else, such as a call. */
export function pathAtEnd(code: string): string[] | undefined {
  const path = /(?<![\w.)\]"'])[A-Za-z_]\w*(?:\??\.\w+|\[(?:\d+|"[^"]+"|'[^']+')\])*$/.exec(code)?.[0];
  return path?.match(/\w+|"[^"]+"|'[^']+'/g)?.map((name) => name.replace(/^["']|["']$/g, ''));
}

/** The chain of fields and calls that code ends in. */
export function operandAtEnd(code: string): string {
  let [start, depth] = [code.length, 0];
  for (; start > 0; start--) {
    const character = code.charAt(start - 1);
    if (/[)\]]/.test(character)) depth++;
    else if (depth > 0 && /[([]/.test(character)) depth--;
    else if (depth === 0 && !/[\w.]/.test(character)) break;
  }
  return code.slice(start);
}
