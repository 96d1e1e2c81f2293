// Ansible's parser lets pass what YAML forbids, and roles rely on that: a quoted text or a list in brackets that goes on
// too far to the left, and a comment with no space before it. Adding the spaces changes no value and no line's number.
import { CST, Lexer } from 'yaml';

/** Each mend reads the text again. */
const MOST_MENDS = 200;

const QUOTED = /^(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')/s;

export function withMissingSpaces(written: string): string {
  let text = written;
  for (let count = 0; count < MOST_MENDS; count++) {
    const mended = mendFirst(text);
    if (mended === text) break;
    text = mended;
  }
  return text;
}

/** All but plain text and blocks of it. `depth` counts the brackets that are open after the token. */
function* signsIn(text: string): Generator<{ token: string; start: number; depth: number }> {
  let [start, depth, isText] = [0, 0, false];
  for (const token of new Lexer().lex(text)) {
    if (!isText && /^[[\]{}]$/.test(token)) depth += '[{'.includes(token) ? 1 : -1;
    if (!isText) yield { token, start, depth };
    if (isText || ![CST.DOCUMENT, CST.FLOW_END, CST.SCALAR].includes(token)) start += token.length;
    isText = !isText && token === CST.SCALAR;
  }
}

function mendFirst(text: string): string {
  let opening = 0;
  for (const { token, start, depth } of signsIn(text)) {
    if (depth === 1 && (token === '[' || token === '{')) opening = start;
    if (token === CST.FLOW_END) return indented(text, opening, lengthOfBrackets(text.slice(opening)));
    if (token.startsWith('#') && /\S/.test(text.charAt(start - 1)))
      return `${text.slice(0, start)} ${text.slice(start)}`;
    if (/^["']/.test(token) && QUOTED.exec(token)?.[0] !== token)
      return indented(text, start, QUOTED.exec(text.slice(start))?.[0].length ?? 0);
  }
  return text;
}

/** At the start of a document no line is too far to the left. */
function lengthOfBrackets(text: string): number {
  for (const { token, start, depth } of signsIn(text)) if (depth === 0 && /^[\]}]$/.test(token)) return start + 1;
  return 0;
}

function indented(text: string, start: number, length: number): string {
  const column = start - text.lastIndexOf('\n', start);
  const stretch = text.slice(start, start + length).replace(/\n[ \t]*/g, `\n${' '.repeat(column)}`);
  return text.slice(0, start) + stretch + text.slice(start + length);
}
