import { posix } from 'node:path';
import type { ScalarNode } from '../../files/documents/node.ts';
import type { Expr, LocalPath } from '../../program/index.ts';
import { guardPath } from '../shell/guard.ts';
import type { CommandPiece } from '../shell/source.ts';
import type { Place } from './context.ts';
import { literal } from './templates/holes.ts';
import { piecesOf } from './templates/splice.ts';

function join(pieces: CommandPiece[], node: ScalarNode): Expr {
  const texts = pieces.flatMap((piece) => ('text' in piece ? [piece.text] : []));
  return texts.length === pieces.length ? literal(texts.join(''), node.span) : { at: node.span, ...guardPath(pieces) };
}

/** Text in which an empty value never widens a path. */
export const lowerPath = (node: ScalarNode, place: Place): Expr =>
  place.lowering.expect(join(piecesOf(node, place), node), 'text');

/** A word of a command that is written as a list. One with a space may be code for some program's own `${name}`. */
export const lowerArgument = (node: ScalarNode, place: Place): Expr =>
  place.lowering.expect(join(piecesOf(node, place, /\s/.test(node.text) ? 'argument' : 'path'), node), 'words');

export function lowerLocalPath(node: ScalarNode, place: Place): LocalPath {
  const pieces = piecesOf(node, place);
  const [first] = pieces;
  const isFromFile = first && 'text' in first && !/^(\/|~(\/|$))/.test(first.text);
  const start = isFromFile ? first.locate(0, 1) : undefined;
  return {
    path: place.lowering.expect(join(pieces, node), 'text'),
    base: start && posix.dirname(start.file),
    ...(start && place.lowering.isImported(start) && { isOnlyInBase: true }),
  };
}
