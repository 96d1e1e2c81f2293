import { readCommands } from './commands.ts';
import { readArithmetic } from './expansions.ts';
import { addText, readUnquoted } from './quotes.ts';
import type { ShellScanner } from './scanner.ts';
import { markNumbers, type ShellWord, slotsBetween, slotsOf, spelling, type WordPart } from './syntax.ts';

const WORD_END = /[ \t\n;&|()]|[<>](?!\()/y;
const SUBSCRIPTED = /(?:[A-Za-z_]\w*)?(?=\[[^\n;]{0,256}?\]\+?=)/y;
const ARRAY = /[A-Za-z_]\w*\+?=\(/y;
const NUMERIC_TEST = /^-(?:eq|ne|lt|le|gt|ge)$/;

export const ASSIGNMENT = /^([A-Za-z_]\w*)(?:\[.*?\])?\+?=/s;

export const seesWord = (scanner: ShellScanner): boolean => !scanner.done && !scanner.sees(WORD_END);

/** Skips blanks and a comment, but no newline. */
export function skipBlanks(scanner: ShellScanner): void {
  while (scanner.take(/[ \t]+|\\\n/y));
  const start = scanner.position;
  if (scanner.take(/#[^\n]*/y)) for (const slot of scanner.slotsIn(start, scanner.position)) slot.role = 'comment';
}

/** `mayAssign` is set where `name[…]=` has an arithmetic subscript. */
export function readWord(scanner: ShellScanner, mayAssign = false): ShellWord {
  const start = scanner.origin(scanner.position);
  const parts: WordPart[] = [];
  const subscripted = mayAssign ? scanner.take(SUBSCRIPTED) : undefined;
  if (subscripted !== undefined) {
    readArithmetic(scanner, '[', ']');
    addText(parts, `${subscripted}[]`, false);
  }
  const array = scanner.take(ARRAY);
  if (array) {
    scanner.noteBashForm(array);
    addText(parts, array, false);
    scanner.nested(() => readArray(scanner));
  }
  while (seesWord(scanner)) {
    const substitution = scanner.take(/[<>]\(/y);
    if (substitution) {
      scanner.noteBashForm(substitution);
      scanner.nested(() => readCommands(scanner, 'substitution'));
      parts.push({ expansion: true });
    } else if (scanner.sees(/[?*+@]\(/y)) readExtendedGlob(scanner, parts);
    else readUnquoted(scanner, parts);
  }
  scanner.syntax.texts.push(parts);
  return { parts, start, end: scanner.origin(scanner.position) };
}

/** Marks a word that may become several. */
export function markArgument(word: ShellWord): void {
  const slots = slotsOf(word.parts);
  for (const slot of slots) {
    slot.maySplit = true;
    slot.isWholeWord = word.parts.length === 1;
  }
  if (slots.length === 0) return;
  // The shell expands `{1..3}` before it expands variables.
  const unquoted = {
    ...word,
    parts: word.parts.map((part) => ('text' in part && part.quoted ? { expansion: true as const } : part)),
  };
  for (const { 0: range, index } of spelling(unquoted).matchAll(/\{[\w\0-]+(?:\.\.[\w\0-]+){1,2}\}/g)) {
    for (const slot of slotsBetween(unquoted, index, index + range.length)) slot.role = 'brace-range';
  }
}

/** The rest of `[[ … ]]`. */
export function readConditional(scanner: ShellScanner): void {
  const words: ShellWord[] = [];
  const start = scanner.position - '[['.length;
  scanner.noteBashForm('[[');
  for (skipBlanks(scanner); !scanner.take(/\]\](?![^\s;&|()<>])/y); skipBlanks(scanner)) {
    if (scanner.done) {
      scanner.noteFault(start, '[[', ']]');
      break;
    }
    // After a bracket of a regular expression, `#` starts no comment.
    if (seesWord(scanner)) words.push(readWord(scanner));
    else if (!scanner.take(/[|()]#/y)) scanner.position++;
  }
  words.forEach((word, index) => {
    const neighbours = [words[index - 1], words[index + 1]];
    if (neighbours.some((neighbour) => NUMERIC_TEST.test(spelling(neighbour)))) markNumbers(slotsOf(word.parts));
    if (spelling(words[index - 1]) === '-v') markSubscript(word);
  });
}

/** For a word that names a variable, as in `unset "a[i]"`. */
export function markSubscript(word: ShellWord): void {
  const subscripted = /^\w+\[.*?\](?=\+?=|$)/s.exec(spelling(word));
  if (subscripted) markNumbers(slotsBetween(word, 0, subscripted[0].length));
}

function readArray(scanner: ShellScanner): void {
  const start = scanner.position - 1;
  skipBlanks(scanner);
  scanner.readUntil(')', '(', start, () => {
    if (!seesWord(scanner)) scanner.position++;
    else if (scanner.sees('[')) readWord(scanner, true);
    else markArgument(readWord(scanner));
    skipBlanks(scanner);
  });
}

function readExtendedGlob(scanner: ShellScanner, parts: WordPart[]): void {
  let depth = 0;
  readUnquoted(scanner, parts);
  do {
    if (scanner.peek() === '(') depth++;
    if (scanner.peek() === ')') depth--;
    readUnquoted(scanner, parts);
  } while (depth > 0 && !scanner.done);
}
