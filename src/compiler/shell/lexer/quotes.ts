import { HOLE } from '../source.ts';
import { readBackticks, readDollar } from './expansions.ts';
import type { ShellScanner } from './scanner.ts';
import type { WordPart } from './syntax.ts';

export function addText(parts: WordPart[], text: string, quoted: boolean): void {
  const last = parts.at(-1);
  if (last && 'text' in last && last.quoted === quoted) last.text += text;
  else parts.push({ text, quoted });
}

/** Reads one character, quoted string, expansion or hole outside quotes. */
export function readUnquoted(scanner: ShellScanner, parts: WordPart[]): void {
  if (scanner.take("'")) readLiteral(scanner, parts, 'single');
  else if (scanner.take("$'")) readLiteral(scanner, parts, 'ansi');
  else if (scanner.take('"') || scanner.take('$"')) readDoubleQuoted(scanner, parts);
  else readUnit(scanner, parts, false);
}

/** The rest of `"…"`, after the opening quote. */
export function readDoubleQuoted(scanner: ShellScanner, parts: WordPart[]): void {
  addText(parts, '', true);
  scanner.readUntil('"', '"', scanner.position - 1, () => readUnit(scanner, parts, true));
}

/** Reads one character, expansion or hole where a quote means nothing. */
export function readUnit(scanner: ShellScanner, parts: WordPart[], quoted: boolean): void {
  const char = scanner.peek();
  if (char === HOLE) parts.push({ slot: scanner.takeSlot(quoted ? 'double' : 'bare') });
  else if (char === '\\') readEscape(scanner, parts, quoted);
  else if (char === '$') readDollar(scanner, parts, quoted);
  else if (char === '`') readBackticks(scanner, parts, quoted);
  else addText(parts, scanner.text.charAt(scanner.position++), quoted);
}

function readEscape(scanner: ShellScanner, parts: WordPart[], quoted: boolean): void {
  const next = scanner.peek(1);
  if (next === HOLE) {
    // The backslash must not escape the `$` that the hole becomes. It gets the effect that it has before plain
    // text: inside quotes it stays, and outside them it vanishes.
    const [slot] = scanner.slotsIn(scanner.position + 1, scanner.position + 2);
    if (slot?.piece.modifier !== 'raw') scanner.replace(scanner.position, scanner.position + 1, quoted ? '\\\\' : '');
    if (quoted) addText(parts, '\\', true);
    scanner.position++;
    return;
  }
  scanner.position += 1 + next.length;
  if (next !== '\n') addText(parts, next, true);
}

/** The rest of `'…'` or `$'…'`. */
function readLiteral(scanner: ShellScanner, parts: WordPart[], quoting: 'single' | 'ansi'): void {
  addText(parts, '', true);
  scanner.readUntil("'", "'", scanner.position - 1, () => {
    if (scanner.peek() === HOLE) parts.push({ slot: scanner.takeSlot(quoting) });
    else if (quoting === 'ansi' && scanner.peek() === '\\') readEscape(scanner, parts, true);
    else addText(parts, scanner.text.charAt(scanner.position++), true);
  });
}
