import { HOLE, type HolePiece } from '../source.ts';

export type Quoting = 'bare' | 'double' | 'single' | 'ansi';

/** What the lexer has learned about one hole. */
export interface HoleSlot {
  piece: HolePiece;
  quoting: Quoting;
  role: 'text' | 'number' | 'comment' | 'parameter-name' | 'delimiter' | 'brace-range';
  /** Several words may stand here, which is not so in an assignment or a redirection. */
  maySplit?: boolean;
  isWholeWord?: boolean;
  isInDocument?: boolean;
  /** It is in the body of a here-document such as `<<'END'`, where nothing is code. */
  isInQuotedDocument?: boolean;
}

/** A word after quote removal. An `expansion` is text that only the shell will know. */
export type WordPart = { text: string; quoted: boolean } | { slot: HoleSlot } | { expansion: true };

export interface ShellWord {
  parts: WordPart[];
  start: number;
  end: number;
}

export interface SimpleCommand {
  assignments: ShellWord[];
  words: ShellWord[];
  /** Its here-documents and here-strings. */
  input: WordPart[][];
  writesFile: boolean;
  /** The operator that ends it. */
  operator: string;
  /** The next command of the same list, as `b` is in `a; b` and in `a | { b; }`. */
  next?: SimpleCommand;
  /** Its status decides an `if` or a loop, or it is inside a substitution. */
  isTestedOrSubstituted: boolean;
}

/** Replaces a part of the command's text. */
interface TextEdit {
  start: number;
  end: number;
  text: string;
}

interface VariableRead {
  name: string;
  start: number;
  end: number;
  /** Written as `${name:-…}` or the like, so its author expects that it may be unset. */
  hasFallback: boolean;
}

/** A token that the shell would not take there or, with `lacks`, one that this never follows. */
interface ShellSyntaxFault {
  start: number;
  text: string;
  lacks?: string;
}

/** All that lexing a command finds. Offsets are into the source's text. */
export interface ShellSyntax {
  slots: Map<number, HoleSlot>;
  edits: TextEdit[];
  commands: SimpleCommand[];
  /** Every word and here-document, at any depth. */
  texts: WordPart[][];
  reads: VariableRead[];
  /** Shell variables set by arithmetic or `${name:=…}`. */
  assigned: Set<string>;
  /** The first. */
  fault?: ShellSyntaxFault;
  /** The first that POSIX sh lacks. */
  bashForm?: { start: number; text: string };
}

const EXPANSION = '\x01';

/** The word's text, with one character for each hole and expansion. */
export const spelling = (word: ShellWord | undefined): string =>
  (word?.parts ?? []).map((part) => ('text' in part ? part.text : 'slot' in part ? HOLE : EXPANSION)).join('');

export const slotsOf = (parts: WordPart[]): HoleSlot[] => parts.flatMap((part) => ('slot' in part ? [part.slot] : []));

/** The holes that stand within this range of the word's spelling. */
export function slotsBetween(word: ShellWord, start: number, end: number): HoleSlot[] {
  let offset = 0;
  return slotsOf(
    word.parts.filter((part) => {
      const inside = offset >= start && offset < end;
      offset += 'text' in part ? part.text.length : 1;
      return inside;
    }),
  );
}

export function markNumbers(slots: HoleSlot[]): void {
  for (const slot of slots) if (slot.role === 'text') slot.role = 'number';
}
