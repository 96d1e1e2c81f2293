import type { Expr, HolePlace, Span } from '../../../../program/index.ts';
import type { CommandPiece as ShellPiece } from '../../../shell/source.ts';
import { lexShell } from '../../kit/quoting.ts';
import type { RenderedBlock, RenderedPiece, RenderedValue } from '../render.ts';

/** A point in a command: a value, the start of a branch (given as its pieces), or the end of a block. */
type LayoutMark = RenderedValue | RenderedPiece[] | RenderedBlock;

export type ShellQuoting = HolePlace | 'here-document' | 'comment';

const isHole = (part: string | LayoutMark): part is RenderedValue => typeof part !== 'string' && 'value' in part;

export const flatten = (pieces: RenderedPiece[]): (string | LayoutMark)[] =>
  pieces.flatMap((piece): (string | LayoutMark)[] => {
    if (!('branches' in piece)) return ['text' in piece ? piece.text : piece];
    return [...piece.branches.flatMap((branch) => [branch, ...flatten(branch)]), piece];
  });

/** A command with every branch written once, so that the shell lexer can say where each mark stands. */
export class CommandLayout {
  readonly parts: (string | LayoutMark)[];

  constructor(
    pieces: RenderedPiece[],
    private readonly at: Span,
  ) {
    this.parts = flatten(pieces);
  }

  placeOf(mark: LayoutMark): ShellQuoting {
    const place = this.#ask(mark) ?? 'comment';
    // The lexer treats both alike, but only real quotes are ended by a further quote.
    if (place === 'double' && this.#ask(mark, '"') === 'double') return 'here-document';
    return place === 'word' ? 'bare' : place;
  }

  /** False in a here-document whose delimiter is quoted. */
  expandsAt(mark: LayoutMark): boolean {
    return this.#ask(mark, '', 'raw') === 'raw';
  }

  around(mark: LayoutMark): [before: string, after: string] {
    const texts = this.parts.map((part) => (typeof part === 'string' ? part : isHole(part) ? '_' : ''));
    const position = this.parts.indexOf(mark);
    return [texts.slice(0, position).join(''), texts.slice(position + 1).join('')];
  }

  #ask(mark: LayoutMark, quote = '', modifier?: 'raw'): HolePlace | undefined {
    const asked: Expr = { kind: 'literal', value: 0 };
    const text = (written: string): ShellPiece[] => (written ? [{ text: written, locate: () => this.at }] : []);
    const pieces = this.parts.flatMap((part): ShellPiece[] => {
      if (part === mark) return [...text(quote), { value: asked, written: '', at: this.at, modifier }, ...text(quote)];
      return text(typeof part === 'string' ? part : isHole(part) ? '_' : '');
    });
    return lexShell(pieces).find((part) => typeof part !== 'string')?.place;
  }
}
