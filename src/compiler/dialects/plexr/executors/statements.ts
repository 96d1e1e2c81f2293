import type { ScalarNode } from '../../../../files/documents/node.ts';
import { spanWithin } from '../../../../files/documents/node.ts';
import { mistake } from '../../kit/faults.ts';

/** A stretch of SQL, by the lexical rules in PostgreSQL's manual. In `escapes`, as in E'…', a backslash is special. */
export interface SqlToken {
  kind: 'code' | 'comment' | 'string' | 'escapes' | 'name' | 'dollars';
  text: string;
  start: number;
}

const TOKEN_START = /;|--|\/\*|["']|(?<![\p{L}\p{N}_$])(?:[eE]'|\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$)/gu;

/** The statements of a file, without those that hold nothing. Only a `;` outside quotes and comments ends one. */
export function splitStatements(file: ScalarNode): SqlToken[][] {
  const { text } = file;
  const statements: SqlToken[][] = [];
  let tokens: SqlToken[] = [];
  let position = 0;
  const take = (kind: SqlToken['kind'], end: number): void => {
    if (end > position) tokens.push({ kind, text: text.slice(position, end), start: position });
    position = end;
  };
  const starts = new RegExp(TOKEN_START);
  for (let match = starts.exec(text); match; match = starts.exec(text)) {
    const [opening] = match;
    const token = opening === ';' ? undefined : tokenAt(text, opening, starts.lastIndex);
    // With no closing tag, `$A$` is the start of two variables: `$A$B`.
    if (token?.end === undefined && /^\$.+\$$/.test(opening)) continue;
    take('code', match.index);
    if (!token) {
      statements.push(tokens);
      tokens = [];
      position++;
    } else if (token.end === undefined)
      mistake(`this ${opening} is never closed`, 'close it', spanWithin(file, match.index, opening.length));
    else take(token.kind, token.end);
    starts.lastIndex = position;
  }
  take('code', text.length);
  return [...statements, tokens].filter((statement) => codeOf(statement) !== '');
}

/** A statement without its comments, and with nothing inside its quotes. */
export const codeOf = (statement: SqlToken[]): string =>
  statement
    .map(({ kind, text }) => (kind === 'code' ? text : kind === 'comment' ? ' ' : "''"))
    .join('')
    .trim();

/** `from` is just past the opening. There is no `end` if the token is never closed. */
function tokenAt(text: string, opening: string, from: number): { kind: SqlToken['kind']; end?: number } {
  const past = (closing: string): number | undefined => {
    const index = text.indexOf(closing, from);
    return index < 0 ? undefined : index + closing.length;
  };
  if (opening === '--') return { kind: 'comment', end: past('\n') ?? text.length };
  if (opening === '/*') return { kind: 'comment', end: endOfComment(text, from) };
  // A doubled quote needs no rule: it reads as two strings side by side.
  if (opening === "'") return { kind: 'string', end: past("'") };
  if (opening === '"') return { kind: 'name', end: past('"') };
  if (opening.startsWith('$')) return { kind: 'dollars', end: past(opening) };
  return { kind: 'escapes', end: endOfEscapes(text, from) };
}

function* matchesFrom(pattern: RegExp, text: string, from: number): Generator<RegExpExecArray> {
  pattern.lastIndex = from;
  yield* text.matchAll(pattern);
}

/** Comments nest. */
function endOfComment(text: string, from: number): number | undefined {
  let depth = 1;
  for (const { 0: mark, index } of matchesFrom(/\/\*|\*\//g, text, from)) {
    depth += mark === '/*' ? 1 : -1;
    if (depth === 0) return index + mark.length;
  }
  return undefined;
}

/** The string goes on past an escape, a doubled quote, and two quotes with a line end between them. */
function endOfEscapes(text: string, from: number): number | undefined {
  for (const { 0: mark, index } of matchesFrom(/\\.|''|'[ \t]*\n\s*'|'/gs, text, from))
    if (mark === "'") return index + 1;
  return undefined;
}
