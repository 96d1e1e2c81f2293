import { HOLE, type HolePiece } from '../source.ts';

export type Quoting = 'bare' | 'double' | 'single' | 'ansi';

/** What the lexer has learned about one hole. */
export interface Slot {
  piece: HolePiece;
  quoting: Quoting;
  role: 'text' | 'number' | 'comment' | 'parameter-name' | 'delimiter' | 'brace-range';
  /** Several words may stand here, which is not so in an assignment or a redirection. */
  splits?: boolean;
  /** It is all of its word. */
  whole?: boolean;
  /** Nothing written here is code: the body of a quoted here-document. */
  inert?: boolean;
}

/** A word after quote removal. An `expansion` is text that only the shell will know. */
export type Part = { text: string; quoted: boolean } | { slot: Slot } | { expansion: true };

export interface Word {
  parts: Part[];
  start: number;
  end: number;
}

/** A simple command. */
export interface Command {
  assignments: Word[];
  words: Word[];
  /** Its here-documents and here-strings. */
  input: Part[][];
  writesFile: boolean;
  /** The operator that ends it. */
  operator: string;
  /** The command that follows with nothing but the operator, and what opens a compound command, between. */
  next?: Command;
  /** Its status decides an `if` or a loop, or it is inside a substitution. */
  inner: boolean;
}

/** Replaces a part of the command's text. */
interface Edit {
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

/** All that lexing a command finds. Offsets are into the source's text. */
export interface Syntax {
  slots: Map<number, Slot>;
  edits: Edit[];
  commands: Command[];
  /** Every word and here-document, at any depth. */
  texts: Part[][];
  reads: VariableRead[];
  /** Shell variables set by arithmetic or `${name:=…}`. */
  assigned: Set<string>;
}

const EXPANSION = '\x01';

/** The word's text, with one character for each hole and expansion. */
export const spelling = (word: Word | undefined): string =>
  (word?.parts ?? []).map((part) => ('text' in part ? part.text : 'slot' in part ? HOLE : EXPANSION)).join('');

export const slotsOf = (parts: Part[]): Slot[] => parts.flatMap((part) => ('slot' in part ? [part.slot] : []));

/** The holes that stand within this range of the word's spelling. */
export function slotsBetween(word: Word, start: number, end: number): Slot[] {
  let offset = 0;
  return slotsOf(
    word.parts.filter((part) => {
      const inside = offset >= start && offset < end;
      offset += 'text' in part ? part.text.length : 1;
      return inside;
    }),
  );
}

export function markNumbers(slots: Slot[]): void {
  for (const slot of slots) if (slot.role === 'text') slot.role = 'number';
}
