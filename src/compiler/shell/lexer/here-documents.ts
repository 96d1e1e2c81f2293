import { HOLE } from '../source.ts';
import { addText, readUnit } from './quotes.ts';
import type { ShellScanner } from './scanner.ts';
import { type SimpleCommand, slotsOf, spelling, type WordPart } from './syntax.ts';
import { readWord, skipBlanks } from './words.ts';

/** A here-document whose `<<` has been read. Its body starts after the next newline. */
export interface HereDocument {
  command: SimpleCommand;
  delimiter: string;
  quoted: boolean;
  stripsTabs: boolean;
  /** Where the delimiter was written. */
  start: number;
  end: number;
}

/** What follows `<<` or `<<-`. */
export function readDelimiter(scanner: ShellScanner, command: SimpleCommand, stripsTabs: boolean): HereDocument {
  skipBlanks(scanner);
  const start = scanner.position;
  const { reads } = scanner.syntax;
  const readCount = reads.length;
  const word = readWord(scanner);
  const end = scanner.position;
  const written = scanner.text.slice(start, end);
  for (const slot of scanner.slotsIn(start, end)) slot.role = 'delimiter';
  // Nothing in a delimiter is expanded.
  reads.length = readCount;
  const delimiter = word.parts.every((part) => 'text' in part) ? spelling(word) : written.replace(/['"\\]/g, '');
  return { command, delimiter, quoted: /['"]|\\[^\n]/.test(written), stripsTabs, start, end };
}

export function readBody(scanner: ShellScanner, document: HereDocument, inSubstitution: boolean): void {
  const start = scanner.position;
  const end = findEnd(scanner, document, inSubstitution);
  const parts: WordPart[] = [];
  scanner.nested(() => {
    const body = scanner.view(scanner.text.slice(start, end), (position) => start + position);
    if (!document.quoted) while (!body.done) readUnit(body, parts, true);
    else if (body.text.includes(HOLE)) {
      readQuotedBody(body, parts);
      unquoteDelimiter(scanner, document, body.text, end < scanner.position);
    }
  });
  for (const slot of slotsOf(parts)) slot.isInDocument = true;
  document.command.input.push(parts);
  scanner.syntax.texts.push(parts);
}

/** The shell would take all the rest of the command as its body. */
export function noteEndless(scanner: ShellScanner, { start, end }: HereDocument): void {
  // A value in a delimiter is an error of its own.
  if (scanner.slotsIn(start, end).length === 0) scanner.noteFault(start, scanner.text.slice(start, end), 'line');
}

/** Gives the end of the body, and leaves the scanner just after the closing delimiter. */
function findEnd(scanner: ShellScanner, document: HereDocument, inSubstitution: boolean): number {
  const { delimiter, quoted, stripsTabs } = document;
  while (!scanner.done) {
    const lineStart = scanner.position;
    if (stripsTabs) scanner.take(/\t+/y);
    // bash also takes `END)` as the last line of `$(cat <<END`.
    const closers = inSubstitution ? ['', '\n', ')'] : ['', '\n'];
    if (closers.includes(scanner.peek(delimiter.length)) && scanner.take(delimiter) !== undefined) return lineStart;
    while (!scanner.done && !scanner.take('\n')) scanner.position += !quoted && scanner.peek() === '\\' ? 2 : 1;
  }
  noteEndless(scanner, document);
  scanner.position = scanner.text.length;
  return scanner.position;
}

/** Only an unquoted here-document can refer to a variable, so a quoted one is made into one with the same text. */
function readQuotedBody(body: ShellScanner, parts: WordPart[]): void {
  while (!body.done) {
    const char = body.peek();
    if (char === HOLE) {
      parts.push({ slot: Object.assign(body.takeSlot('double'), { isInQuotedDocument: true }) });
      continue;
    }
    if ('\\$`'.includes(char)) body.replace(body.position, body.position + 1, `\\${char}`);
    addText(parts, char, true);
    body.position++;
  }
}

function unquoteDelimiter(scanner: ShellScanner, document: HereDocument, body: string, hasLastLine: boolean): void {
  let delimiter = document.delimiter;
  if (!/^\w+$/.test(delimiter)) {
    const taken = new Set(body.match(/END_\d+/g));
    let count = 1;
    while (taken.has(`END_${count}`)) count++;
    delimiter = `END_${count}`;
  }
  scanner.replace(document.start, document.end, delimiter);
  if (hasLastLine || scanner.peek() === '\n') {
    scanner.replace(scanner.position - document.delimiter.length, scanner.position, delimiter);
  }
}
