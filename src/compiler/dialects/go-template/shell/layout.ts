import type { Expr, HolePlace, Span } from '../../../../program/index.ts';
import type { Piece as ShellPiece } from '../../../shell/index.ts';
import { lexShell } from '../../kit/quoting.ts';
import type { Block, Hole, Piece } from '../render.ts';

/** A hole, the start of a branch, or a block, which stands for its own end. */
type Mark = Hole | Piece[] | Block;

export type Place = HolePlace | 'here-document' | 'comment';

const isHole = (part: string | Mark): part is Hole => typeof part !== 'string' && 'code' in part;

export const flatten = (pieces: Piece[]): (string | Mark)[] =>
  pieces.flatMap((piece): (string | Mark)[] => {
    if (!('branches' in piece)) return ['text' in piece ? piece.text : piece];
    return [...piece.branches.flatMap((branch) => [branch, ...flatten(branch)]), piece];
  });

/** A command with every branch written once, so that the shell lexer can say where each mark stands. */
export class Layout {
  readonly parts: (string | Mark)[];

  constructor(
    pieces: Piece[],
    private readonly at: Span,
  ) {
    this.parts = flatten(pieces);
  }

  placeOf(mark: Mark): Place {
    const place = this.#ask(mark) ?? 'comment';
    // The lexer treats both alike, but only real quotes are ended by a further quote.
    if (place === 'double' && this.#ask(mark, '"') === 'double') return 'here-document';
    return place === 'word' ? 'bare' : place;
  }

  /** False in a here-document whose delimiter is quoted. */
  expandsAt(mark: Mark): boolean {
    return this.#ask(mark, '', 'raw') === 'raw';
  }

  around(mark: Mark): [before: string, after: string] {
    const texts = this.parts.map((part) => (typeof part === 'string' ? part : isHole(part) ? '_' : ''));
    const position = this.parts.indexOf(mark);
    return [texts.slice(0, position).join(''), texts.slice(position + 1).join('')];
  }

  #ask(mark: Mark, quote = '', modifier?: 'raw'): HolePlace | undefined {
    const asked: Expr = { kind: 'literal', value: 0 };
    const text = (written: string): ShellPiece[] => (written ? [{ text: written, locate: () => this.at }] : []);
    const pieces = this.parts.flatMap((part): ShellPiece[] => {
      if (part === mark) return [...text(quote), { value: asked, written: '', at: this.at, modifier }, ...text(quote)];
      return text(typeof part === 'string' ? part : isHole(part) ? '_' : '');
    });
    return lexShell(pieces).find((part) => typeof part !== 'string')?.place;
  }
}
