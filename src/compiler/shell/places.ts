import type { HolePlace } from '../../program/index.ts';
import type { Message } from '../../values/message.ts';
import * as messages from '../diagnostics/catalogue/shell.ts';
import type { HoleSlot } from './lexer/syntax.ts';

export function placeOf({ piece, quoting, role, maySplit, isWholeWord, isInQuotedDocument }: HoleSlot): HolePlace {
  if (piece.modifier === 'raw' && !isInQuotedDocument) return 'raw';
  if (role === 'number') return 'number';
  if (quoting !== 'bare') return quoting;
  return maySplit && (isWholeWord || piece.modifier === 'words') ? 'word' : 'bare';
}

/** Why no reference to a variable would give the value here, if that is so. */
export function faultOf(slot: HoleSlot): Message | undefined {
  const { piece, role } = slot;
  if (role === 'delimiter') return messages.holeInDelimiter();
  if (piece.modifier === 'raw' || role === 'comment') return undefined;
  if (role === 'parameter-name') return messages.holeInParameterName();
  if (role === 'brace-range') return messages.holeInBraceRange();
  if (piece.modifier !== 'words' || placeOf(slot) === 'word') return undefined;
  return slot.quoting === 'bare' || role === 'number' ? messages.wordsInOneWord() : messages.wordsInQuotes();
}
