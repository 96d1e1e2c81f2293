import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import type { JinjaPart } from '../../../jinja/syntax/tree.ts';
import { mapScalars } from '../kit/scalars.ts';
import { interpretedTemplate, needsInterpreter } from './interpreted.ts';
import { piecesOf, type TextOrValue, templateOf, typedTemplateOf, typedValueOf } from './render.ts';
import type { PythonScope } from './scope.ts';
import { dataCode, type PythonValue } from './values/code.ts';

/** The ways to translate the templates in a tool's values. */
export interface Templates {
  piecesIn(node: ScalarNode, scope: PythonScope): TextOrValue[];
  /** For a place that takes text. */
  textIn(node: ScalarNode, scope: PythonScope): ScalarNode;
  /** Data whose strings are templates, as one expression. */
  valueIn(node: Node, scope: PythonScope): PythonValue;
  /** The same, as data with our templates in it. */
  dataIn(node: Node, scope: PythonScope): Node;
}

/** Text that is known when compiling needs no hole. */
const writtenOut = (piece: TextOrValue): TextOrValue =>
  'value' in piece && typeof piece.value.constant === 'string' ? { ...piece, text: piece.value.constant } : piece;

export function templatesReadBy(parse: (node: ScalarNode) => JinjaPart[]): Templates {
  const piecesIn: Templates['piecesIn'] = (node, scope) => {
    const parts = parse(node);
    if (!needsInterpreter(parts)) return piecesOf(parts, node, scope);
    return [{ start: 0, length: node.text.length, value: interpretedTemplate(parts, node, scope), isWhole: true }];
  };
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
