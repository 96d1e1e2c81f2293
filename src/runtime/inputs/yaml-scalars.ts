import { DECIMAL, spelled } from '../../values/spelling.ts';
import type { Value } from '../../values/value.ts';
import type { Scanner } from '../env/scanner.ts';
import { ESCAPE, unescaped } from './escapes.ts';

/** One line of a scalar without quotes. Inside brackets, commas and brackets end it too. */
function plainLine(enders: string): { first: RegExp; next: RegExp } {
  const inner = `[^ \\t\\n:#${enders}]|:(?=[^ \\t\\n${enders}])`;
  const line = `(?:${inner})(?:[ \\t]*(?:${inner})|#)*`;
  return { first: new RegExp(`(?![,[\\]{}&*!|>'"%@\`]|[-?](?:[ \\t\\n]|$))${line}`, 'y'), next: new RegExp(line, 'y') };
}

const PLAIN = { block: plainLine(''), flow: plainLine(',[\\]{}') };
const DOUBLE_QUOTED = new RegExp(`\\\\\\n[ \\t]*|${ESCAPE.source}|[ \\t]*\\n[ \\t\\n]*`, 'g');

/** One line break reads as a space, and each further one as itself. */
const fold = (gap: string): string => gap.replace(/[^\n]/g, '').slice(1) || ' ';

export const readPlainLine = (scanner: Scanner, inFlow: boolean): string | undefined =>
  scanner.take(PLAIN[inFlow ? 'flow' : 'block'].first);

/** It goes on over the lines that are indented more than `parent`. */
export function readPlain(scanner: Scanner, parent: number, inFlow: boolean): Value {
  let text = readPlainLine(scanner, inFlow) ?? scanner.fail('a value cannot start like this', 'put it in quotes');
  for (;;) {
    const end = scanner.position;
    const gap = scanner.take(/[ \t]*\n[ \t\n]*/y) ?? '';
    const goesOn = gap && gap.length - gap.lastIndexOf('\n') - 1 > parent;
    const line = goesOn && scanner.take(PLAIN[inFlow ? 'flow' : 'block'].next);
    if (!line) {
      scanner.position = end;
      return typed(text);
    }
    text += fold(gap) + line;
  }
}

/** `True` stays text, so that it keeps its spelling; a boolean input reads it all the same. */
function typed(text: string): Value {
  if (/^(~|null|Null|NULL)$/.test(text)) return null;
  if (text === 'true' || text === 'false') return text === 'true';
  return DECIMAL.test(text) || /^0(x[\da-fA-F]+|o[0-7]+)$/.test(text) ? spelled(text) : text;
}

export function readQuoted(scanner: Scanner): string | undefined {
  const quote = scanner.peek(/["']/y);
  if (!quote) return undefined;
  const written = scanner.take(/"[^"\\]*(?:\\[\s\S][^"\\]*)*"|(?:'[^']*')+/y);
  const text = written?.slice(1, -1) ?? scanner.fail(`the ${quote} that opens this value is never closed`);
  if (quote === "'") return text.replace(/[ \t]*\n[ \t\n]*/g, fold).replaceAll("''", "'");
  return text.replace(DOUBLE_QUOTED, (part) => {
    if (!part.startsWith('\\')) return fold(part);
    return part.includes('\n') ? '' : unescaped(part, scanner);
  });
}

/** The lines under a `|` or `>`. */
export function readBlockScalar(scanner: Scanner, parent: number): string {
  const header = scanner.take(/[|>](?:[+-][1-9]?|[1-9][+-]?)?/y) ?? '';
  if (!scanner.endsLine()) scanner.fail(`the text must start on the line after ${header}`, 'or put it all in quotes');
  const stated = Number(/\d/.exec(header)?.[0]);
  const found = scanner.peek(/(?: *\n)* */y) ?? '';
  const indent = stated ? parent + stated : Math.max(parent + 1, found.length - found.lastIndexOf('\n') - 1);
  const lines = scanner.take(new RegExp(`(?: {${indent}}[^\\n]+(?:\\n|$)| *\\n)*`, 'y')) ?? '';
  const whole = (/[^ \n]/.test(lines) ? lines : lines.replaceAll(' ', ''))
    .split('\n')
    .map((line) => line.slice(indent))
    .join('\n');
  const body = whole.replace(/(?<!\n)\n+$/, '');
  // Folding joins only lines that are not indented further.
  const join = (_: string, line: string, gap: string): string => line + fold(gap);
  const text = header.startsWith('>') ? body.replace(/(?<![^\n])([^ \t\n][^\n]*)(\n+)(?=[^ \t\n])/g, join) : body;
  if (header.includes('+')) return text + (whole.slice(body.length) || (body && '\n'));
  return header.includes('-') || !body ? text : `${text}\n`;
}
