// What must be added to half-written text so that its quotes and brackets are closed.
import type { DocumentFormat } from '../../files/documents/parse.ts';

const PARTNERS: Record<string, string> = { '[': ']', '{': '}', '(': ')' };

/** In each of these, a quote that stands alone is one that is never closed. */
const TOKENS = {
  toml: /"""(?:[^\\]|\\.)*?"""|'''.*?'''|"""|'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*|["'[\]{}]/gs,
  // In YAML they count only where a value starts, so `it's` and `echo {x` open nothing.
  yaml: /(?<=(?:^|[-:] |[[{,]) *)(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*'(?!')|["'[{])|(?<=^| )#.*|[\]}]/g,
  expression: /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|["'()[\]{}]/gs,
};

export function closersOf(text: string, language: DocumentFormat | 'expression'): string {
  const open: string[] = [];
  for (const [token] of text.matchAll(TOKENS[language])) {
    if (/^(?:["']|"""|''')$/.test(token)) return token + open.reverse().join('');
    if (token === open.at(-1)) open.pop();
    else if (Object.hasOwn(PARTNERS, token)) open.push(PARTNERS[token] ?? '');
  }
  return open.reverse().join('');
}

/** The likely ways to finish a line, which in TOML may also end a list or a text that began above it. */
export function endingsOf(lines: string[], index: number, format: DocumentFormat): string[] {
  const own = closersOf(lines[index] ?? '', format);
  const all = format === 'toml' ? closersOf(lines.slice(0, index + 1).join('\n'), format) : own;
  return [...new Set([own, '', ...(own === all ? [] : [`${own},`, all])])];
}
