import type { Expr } from '../program/expression.ts';
import type { Hole, HolePlace, Script } from '../program/script.ts';
import { UnknownValue } from './context.ts';
import { fail } from './faults.ts';
import { toText } from './text.ts';
import { Numeral, type Value } from './value.ts';

interface RenderedScript {
  /** Refers to the shell variables in `values`, and holds no value but a raw one. */
  code: string;
  values: Record<string, string>;
  /** The command as a person would have typed it. Never run. */
  shown: string;
}

/** The code that gives a shell variable's exact value at this place. */
export function reference(place: Exclude<HolePlace, 'raw'>, variable: string): string {
  const expansion = `\${${variable}}`;
  if (place === 'double' || place === 'number') return expansion;
  if (place === 'single') return `'"${expansion}"'`;
  return place === 'ansi' ? `'"${expansion}"$'` : `"${expansion}"`;
}

/** One shell word, quoted only where it has to be. */
export const quoteWord = (text: string): string =>
  /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** `mask` sees each value before it is quoted for `shown`, since quoting would hide a secret from a text search. */
export function renderScript(
  script: Script,
  evaluate: (expr: Expr) => Value,
  mask: (text: string) => string = (text) => text,
): RenderedScript {
  const rendered: RenderedScript = { code: '', values: {}, shown: '' };
  let count = 0;
  const refer = (place: HolePlace, text: string): string => {
    if (place === 'raw') return text;
    const variable = `__scc_${++count}`;
    rendered.values[variable] = text;
    return reference(place, variable);
  };
  for (const part of script) {
    if (typeof part === 'string') {
      rendered.code += part;
      rendered.shown += part;
      continue;
    }
    const texts = textsOf(part, evaluate);
    rendered.code += texts.map((text) => refer(part.place, text)).join(' ');
    rendered.shown += texts.map((text) => show(part.place, mask(text))).join(' ');
  }
  return rendered;
}

function textsOf({ value: expr, place }: Hole, evaluate: (expr: Expr) => Value): string[] {
  let value: Value;
  try {
    value = evaluate(expr);
  } catch (error) {
    // Only a dry run has unknown values, and it runs no command.
    if (error instanceof UnknownValue) return [`<unknown: ${error.variable}>`];
    throw error;
  }
  if (Array.isArray(value) && place !== 'word') {
    fail(
      expr,
      'is a list, but its place in the command takes one text',
      'write it as a word of its own, without quotes, or join it: ${{ list.join(",") }}',
    );
  }
  if (place === 'number') return [wholeNumber(value, expr)];
  return (Array.isArray(value) ? value : [value]).map((item) => shellText(item, expr));
}

function shellText(value: Value, expr: Expr): string {
  const text = toText(value, expr);
  if (!text.includes('\0')) return text;
  fail(
    expr,
    'holds a NUL byte, which no command line can carry',
    'give it to the command through `stdin`, or encode it with {base64:…}',
  );
}

/** Without leading zeros, which the shell would read as octal. */
function wholeNumber(value: Value, expr: Expr): string {
  const isExact = value instanceof Numeral && Number.isSafeInteger(value.value);
  const text = isExact ? String(value.value) : toText(value, expr);
  if (/^[+-]?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return String(BigInt(text));
  fail(
    expr,
    'is used in shell arithmetic, but is not a whole number of at most 64 bits',
    'round it, as in ${{ Math.round(n) }}, or do the arithmetic inside ${{ }}',
  );
}

function show(place: HolePlace, text: string): string {
  if (place === 'word' || place === 'bare') return quoteWord(text);
  if (place === 'double') return text.replace(/["$`\\]/g, '\\$&');
  if (place === 'single') return text.replaceAll("'", "'\\''");
  return place === 'ansi' ? text.replace(/['\\]/g, '\\$&') : text;
}
