import type { ScalarNode } from '../../../files/documents/node.ts';
import { valueOfPiece } from './document.ts';
import { translateScript } from './javascript/index.ts';
import { render, textOf } from './render.ts';
import { type GoTemplateScope, orRefuse } from './scope.ts';
import { renderedTruthOf, truthy } from './values/truth.ts';
import { constant, type GoValue } from './values/value.ts';

/** A template that renders to true or false, a JavaScript expression, or such an expression with templates in it. */
export function condition(node: ScalarNode, scope: GoTemplateScope): GoValue {
  if (typeof node.value !== 'string') return constant(Boolean(node.value));
  const translated = orRefuse(scope, node.span, () => {
    const isExpression = /[=<>!&|]/.test(node.text.replace(/\{\{.*?\}\}/gs, '')) || !node.text.includes('{{');
    const pieces = render(node, scope, !isExpression);
    if (isExpression) return truthy(translateScript(node, pieces, scope, { isTest: true }));
    const [only, other] = pieces.filter((piece) => !('text' in piece) || piece.text.trim());
    return renderedTruthOf(only && !other ? valueOfPiece(only) : textOf(pieces));
  });
  return translated ?? constant(false);
}
