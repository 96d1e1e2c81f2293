import { stretchAt } from '../../files/documents/source.ts';
import type { Expr, Span } from '../../program/index.ts';

export interface SplicedFrom {
  written: string;
  at: Span;
}

export interface TextPiece {
  text: string;
  /** The placeholder in the command, if this is the text of a defined variable. */
  splicedFrom?: SplicedFrom;
  locate(offset: number, length: number): Span;
}

export interface HolePiece {
  /** Already wrapped in the call that `words` or `optional` makes. */
  value: Expr;
  /** The hole as written, such as `dir` or `basename:archive`. */
  written: string;
  at: Span;
  modifier?: 'words' | 'raw' | 'optional';
}

export type CommandPiece = TextPiece | HolePiece;

/** Stands for a hole in the text that is lexed. No shell code can hold it. */
export const HOLE = '\0';

/** A command's pieces as one text. */
export class CommandText {
  readonly text: string;
  readonly holes = new Map<number, HolePiece>();
  readonly #pieces: CommandPiece[];
  readonly #starts: number[] = [];

  constructor(pieces: CommandPiece[]) {
    let text = '';
    for (const piece of pieces) {
      this.#starts.push(text.length);
      if ('value' in piece) this.holes.set(text.length, piece);
      text += 'value' in piece ? HOLE : piece.text;
    }
    this.text = text;
    this.#pieces = pieces;
  }

  /** Where this part of the text was written. It stops at the end of the piece that it starts in. */
  locate(start: number, end: number): Span {
    const index = stretchAt(this.#starts, start);
    const piece = this.#pieces[index] as CommandPiece;
    if ('value' in piece) return piece.at;
    const offset = start - (this.#starts[index] as number);
    return piece.locate(offset, Math.max(1, Math.min(end - start, piece.text.length - offset)));
  }
}
