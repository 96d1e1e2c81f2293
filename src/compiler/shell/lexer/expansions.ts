import { HOLE } from '../source.ts';
import { readCommands } from './commands.ts';
import { addText, readDoubleQuoted, readUnit, readUnquoted } from './quotes.ts';
import type { ShellScanner } from './scanner.ts';
import { markNumbers, slotsOf, type WordPart } from './syntax.ts';

const NAME = /[A-Za-z_]\w*/y;
const SPECIAL = /[\d@*#?$!-]/y;
const ASSIGNS = /\s{0,8}(?:(?:[-+*/%&|^]|<<|>>)?=(?!=)|\+\+|--)/y;

export function readDollar(scanner: ShellScanner, parts: WordPart[], quoted: boolean): void {
  const start = scanner.position++;
  if (scanner.take('{')) {
    scanner.nested(() => readParameter(scanner, parts, quoted, start));
    return;
  }
  const name = scanner.take(NAME) ?? scanner.take(SPECIAL);
  if (name) noteRead(scanner, name, start, false);
  else if (scanner.seesArithmetic()) readArithmetic(scanner, '(', ')');
  else if (scanner.sees('[')) readArithmetic(scanner, '[', ']');
  else if (scanner.take('(')) scanner.nested(() => readCommands(scanner, 'substitution'));
  else {
    const [slot] = scanner.slotsIn(start + 1, start + 2);
    if (slot && slot.piece.modifier !== 'raw') scanner.replace(start, start + 1, '\\$');
    addText(parts, '$', quoted);
    return;
  }
  parts.push({ expansion: true });
}

/** Backticks lose a level of backslashes before their code is read. */
export function readBackticks(scanner: ShellScanner, parts: WordPart[], quoted: boolean): void {
  const escaped = quoted ? /\\[\\`$"]/y : /\\[\\`$]/y;
  const places: number[] = [];
  const start = scanner.position;
  let code = '';
  for (scanner.position++; !scanner.done && scanner.peek() !== '`'; scanner.position++) {
    places.push(scanner.position);
    if (scanner.sees(escaped)) scanner.position++;
    code += scanner.peek();
  }
  const end = scanner.position;
  if (!scanner.take('`')) scanner.noteFault(start, '`', '`');
  const encode = (text: string): string => text.replace(/[\\`]/g, '\\$&');
  scanner.nested(() =>
    readCommands(
      scanner.view(code, (position) => places[position] ?? end, encode),
      'backticks',
    ),
  );
  parts.push({ expansion: true });
}

/** From an opening bracket to the one that closes it. */
export function readArithmetic(scanner: ShellScanner, open: string, close: string): void {
  const start = scanner.position;
  let depth = 0;
  scanner.nested(() => {
    do {
      if (scanner.take(open)) depth++;
      else if (scanner.take(close)) depth--;
      else readOperand(scanner);
    } while (depth > 0 && !scanner.done);
  });
  if (depth > 0) scanner.noteFault(start, open, close);
}

function readOperand(scanner: ShellScanner): void {
  const name = scanner.take(NAME);
  if (name) {
    if (scanner.sees(ASSIGNS)) scanner.syntax.assigned.add(name);
    return;
  }
  // With a negative value, `x-{n}` would hold the operator `--`.
  if (scanner.sees(`-${HOLE}`)) scanner.replace(scanner.position, scanner.position + 1, '- ');
  const parts: WordPart[] = [];
  readUnit(scanner, parts, true);
  markNumbers(slotsOf(parts));
}

/** The rest of `${…}`. */
function readParameter(scanner: ShellScanner, parts: WordPart[], quoted: boolean, start: number): void {
  scanner.take(/[#!](?=[\w\0])/y);
  const dashed = scanner.sees(/\w+(?:-\w+){1,16}(?=\})/y);
  const name = scanner.take(/\w+/y) ?? scanner.take(SPECIAL) ?? '';
  while (scanner.peek() === HOLE) {
    scanner.takeSlot('double').role = 'parameter-name';
    scanner.take(/\w+/y);
  }
  if (scanner.sees('[')) readArithmetic(scanner, '[', ']');
  const fallback = scanner.take(/:?[-=?+]/y);
  if (fallback?.endsWith('=')) scanner.syntax.assigned.add(name);
  // A fallback may become the text of the word around it, so it joins that word's parts.
  if (fallback) readFallback(scanner, parts, quoted, start);
  else {
    if (scanner.take(':')) scanner.readUntil('}', '${', start, () => readOperand(scanner));
    else readPattern(scanner, start);
    parts.push({ expansion: true });
  }
  noteRead(scanner, name, start, fallback !== undefined && !fallback.endsWith('?'));
  if (dashed) noteRead(scanner, dashed, start, false);
}

function readFallback(scanner: ShellScanner, parts: WordPart[], quoted: boolean, start: number): void {
  addText(parts, '', true);
  scanner.readUntil('}', '${', start, () => {
    if (!quoted) readUnquoted(scanner, parts);
    else if (scanner.take('"')) readDoubleQuoted(scanner, parts);
    else readUnit(scanner, parts, true);
  });
}

/** Quotes around the whole expansion do not quote its pattern, so it is read as if there were none. */
function readPattern(scanner: ShellScanner, start: number): void {
  const pattern: WordPart[] = [];
  scanner.readUntil('}', '${', start, () => readUnquoted(scanner, pattern));
}

function noteRead(scanner: ShellScanner, name: string, start: number, hasFallback: boolean): void {
  scanner.syntax.reads.push({ name, start: scanner.origin(start), end: scanner.origin(scanner.position), hasFallback });
}
