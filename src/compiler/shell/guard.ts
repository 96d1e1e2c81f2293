import type { Expr } from '../../program/index.ts';
import type { HoleSlot, WordPart } from './lexer/syntax.ts';
import type { CommandPiece, HolePiece } from './source.ts';

/**
 * An empty value beside one of these makes a path name more: `rm -r /{dir}` would remove everything.
 * Inside quotes `?` and brackets are mostly prose, but `*` is mostly a pattern for `find` or `rsync`.
 */
const WIDENING_NEIGHBOURS = {
  before: { quoted: '/*', unquoted: '/*?]' },
  after: { quoted: '/*', unquoted: '/*?[' },
};

/** The holes of one word that touch a `/` or a glob, be it across quotes or across optional holes. */
export function holesAtRisk(parts: WordPart[]): HoleSlot[] {
  return [...touching(parts, 'before'), ...touching(parts.toReversed(), 'after')];
}

function touching(parts: WordPart[], side: keyof typeof WIDENING_NEIGHBOURS): HoleSlot[] {
  const found: HoleSlot[] = [];
  let touches = false;
  for (const part of parts) {
    if ('expansion' in part) touches = false;
    else if ('text' in part) {
      const edge = part.text.at(side === 'before' ? -1 : 0);
      if (edge) touches = WIDENING_NEIGHBOURS[side][part.quoted ? 'quoted' : 'unquoted'].includes(edge);
    } else if (part.slot.piece.modifier !== 'optional') {
      if (touches) found.push(part.slot);
      touches = false;
    }
  }
  return found;
}

/** The hole's value, with a check that fails the step if it is empty. */
export const neverEmpty = ({ value, written, at }: HolePiece): Expr => ({ kind: 'filled', value, hole: written, at });

/** A destination or an argument of the list form, as text in which an empty value never widens a path. */
export function guardPath(pieces: CommandPiece[]): Expr {
  const present = pieces.filter((piece) => 'value' in piece || piece.text !== '');
  const [first] = present;
  if (present.length === 1 && first && 'value' in first) return first.value;
  const parts = present.map((piece): WordPart => {
    if ('value' in piece) return { slot: { piece, quoting: 'bare', role: 'text' } };
    return { text: piece.text, quoted: false };
  });
  const atRisk = new Set(holesAtRisk(parts).map((slot) => slot.piece));
  return {
    kind: 'text',
    parts: present.map((piece) => {
      if ('text' in piece) return { kind: 'literal', value: piece.text };
      return atRisk.has(piece) ? neverEmpty(piece) : piece.value;
    }),
  };
}
