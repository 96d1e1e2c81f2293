import { Scanner, type Warn } from './scanner.ts';

type Lookup = (name: string) => string | undefined;

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\n': '' };
const DEEPEST = 32;

/** Parses, never sources. `${NAME}` sees the lines above it, then `lookup`. */
export const parseEnvFile = (bytes: Buffer, shownAs: string, lookup: Lookup, warn?: Warn): Map<string, string> =>
  parseAssignments(new Scanner(bytes, shownAs, warn), /[A-Za-z_]\w*/y, lookup);

export function parseAssignments(scanner: Scanner, names: RegExp, outer: Lookup): Map<string, string> {
  const values = new Map<string, string>();
  const lookup: Lookup = (name) => values.get(name) ?? outer(name);
  const nul = scanner.text.indexOf('\0');
  if (nul >= 0) scanner.fail('this line holds a NUL byte', 'save the file as plain text', nul);
  for (;;) {
    scanner.take(/\s*/y);
    if (scanner.done) return values;
    if (scanner.endsLine()) continue;
    const exported = scanner.take(/export[ \t]+(?![ \t=])/y);
    const name = scanner.take(names);
    if (name && exported && scanner.endsLine()) continue;
    if (!name || !scanner.take(/[^\S\n]*=/y)) {
      scanner.fail(
        'expected NAME=value',
        'A name holds letters, digits and _. Start a comment with #, and put a value of several lines in quotes.',
      );
    }
    values.set(name, readValue(scanner, lookup));
  }
}

function readValue(scanner: Scanner, lookup: Lookup): string {
  if (scanner.take(/[ \t]+#[^\n]*/y)) return '';
  scanner.take(/[^\S\n]*/y);
  // Backticks quote only a whole value; anywhere else they are text.
  const inBackticks = scanner.take(/`[^`]*`(?=[ \t]*(?:\n|$)|[ \t]+#)/y);
  if (inBackticks && scanner.endsLine()) return inBackticks.slice(1, -1);
  if (!scanner.peek(/["']/y)) return readUntil(scanner, /\n|(?<![^\S\n])[^\S\n]*(?:\n|$|[ \t]#)/y, lookup);
  const start = scanner.position;
  let value = '';
  // Pieces may touch, since that is how a shell writes a quote inside quotes: 'it'\''s'.
  for (let quote = scanner.take(/\\?'|"/y); quote; quote = scanner.take(/\\?'|"/y)) {
    if (quote === "\\'") value += "'";
    else {
      value += quote === '"' ? readUntil(scanner, /"/y, lookup, true) : scanner.take(/[^']*/y);
      if (!scanner.take(/["']/y)) scanner.fail(`the ${quote} that opens this value is never closed`, undefined, start);
    }
  }
  if (scanner.endsLine()) return value;
  const help = 'inside "…" write a quote as \\", or look for a quote above that was left open';
  return scanner.fail('there is more text after the quote that closes this value', help, start);
}

function readUntil(scanner: Scanner, end: RegExp, lookup: Lookup, quoted = false, depth = 0): string {
  let value = '';
  while (!scanner.done && scanner.peek(end) === undefined) {
    const escaped = scanner.take(quoted ? /\\[nrt\n"\\$`]/y : /\\\$/y)?.charAt(1);
    if (escaped) value += ESCAPES[escaped] ?? escaped;
    else if (scanner.take(/\$\{/y)) value += readReference(scanner, lookup, quoted, depth);
    else value += scanner.take(/\w+|[\s\S]/y);
  }
  return value;
}

function readReference(scanner: Scanner, lookup: Lookup, quoted: boolean, depth: number): string {
  const start = scanner.position;
  const name = scanner.take(/[A-Za-z_]\w*/y) ?? '';
  const operator = depth < DEEPEST ? scanner.take(/:?-/y) : undefined;
  const value = lookup(name);
  const needsFallback = value === undefined || (value === '' && operator === ':-');
  // A fallback that is not used may name what is not set.
  const fallback = operator && readUntil(scanner, /[}\n]/y, needsFallback ? lookup : () => '', quoted, depth + 1);
  const literal = 'for a literal ${, put the value in single quotes';
  if (!name || !scanner.take(/\}/y)) scanner.fail('expected ${NAME} or ${NAME:-default}', literal, start);
  return (
    (needsFallback ? fallback : value) ??
    scanner.fail(`\${${name}} is not set`, `set it, or write \${${name}:-} if it may be empty; ${literal}`, start)
  );
}
