import type { Part } from '../../../jinja/template.ts';
import type { Node, ScalarNode } from '../../read/node.ts';
import { mapScalars } from '../kit/scalars.ts';
import { type Piece, piecesOf, templateOf, typedTemplateOf, typedValueOf } from './render.ts';
import type { Scope } from './scope.ts';
import { type Code, dataCode } from './values/code.ts';

/** The ways to translate the templates in a tool's values. */
export interface Templates {
  piecesIn(node: ScalarNode, scope: Scope): Piece[];
  /** For a place that takes text. */
  textIn(node: ScalarNode, scope: Scope): ScalarNode;
  /** Data whose strings are templates, as one expression. */
  valueIn(node: Node, scope: Scope): Code;
  /** The same, as data with our templates in it. */
  dataIn(node: Node, scope: Scope): Node;
}

/** Text that is known when compiling needs no hole. */
const writtenOut = (piece: Piece): Piece =>
  'value' in piece && typeof piece.value.constant === 'string' ? { ...piece, text: piece.value.constant } : piece;

export function templatesReadBy(parse: (node: ScalarNode) => Part[]): Templates {
  const piecesIn: Templates['piecesIn'] = (node, scope) => piecesOf(parse(node), node, scope);
  return {
    piecesIn,
    textIn: (node, scope) => templateOf(piecesIn(node, scope).map(writtenOut), node),
    valueIn: (node, scope) => dataCode(node, (text) => typedValueOf(piecesIn(text, scope))),
    dataIn: (node, scope) =>
      mapScalars(node, (each) =>
        typeof each.value === 'string' ? typedTemplateOf(piecesIn(each, scope), each) : each,
      ),
  };
}
