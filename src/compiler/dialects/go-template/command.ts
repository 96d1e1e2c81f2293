import { wholeCommand } from '../../diagnostics/catalogue/dialects.ts';
import { type ScalarNode, spanWithin } from '../../read/node.ts';
import type { Draft } from '../kit/native.ts';
import { holeUses } from '../kit/quoting.ts';
import { TemplateBuilder } from '../kit/template.ts';
import { draftOf, holeFor, valueOfPiece } from './document.ts';
import { type Piece, render } from './render.ts';
import { attempt, type Scope } from './scope.ts';
import { codeOfBlocks, mayBeEmpty } from './shell-blocks.ts';
import { isIdentifier } from './values/code.ts';
import { asText, printable } from './values/convert.ts';

/** Lines that cannot fail, so that it makes no difference whether a failure would end the script. */
const HARMLESS = /^\s*(#.*|echo(\s+("(\\.|[^"`\\])*"|'[^']*'|[\w.,:=-]+))*\s*)?$/;

/**
 * Their shell code as the value of a `local`. What has to be spliced in as code is added to `variables`, for the step.
 * Both tools hand the text to a shell, which goes on after a line that fails.
 */
export function command(node: ScalarNode, scope: Scope, variables: Map<string, Draft>, shell?: string): Draft {
  const script = attempt(scope, node.span, () => scriptOf(node, scope, variables));
  if (!script) return 'false';
  const lines = script.text
    .replace(/\$\{\{.*?\}\}/g, '_')
    .trim()
    .split('\n');
  const goesOn = (lines.length > 1 && !lines.every((line) => HARMLESS.test(line))) || undefined;
  return goesOn || shell ? { command: script, shell, errexit: goesOn && false } : script;
}

function scriptOf(node: ScalarNode, scope: Scope, variables: Map<string, Draft>): ScalarNode {
  const pieces = render(node, scope).map(withTextInPlace);
  const blocks = codeOfBlocks(pieces, node);
  const texts = [''];
  for (const piece of pieces)
    if ('text' in piece) texts[texts.length - 1] += piece.text;
    else texts.push('');
  const uses = holeUses(texts);
  const builder = new TemplateBuilder(node);
  let count = 0;
  for (const piece of pieces) {
    if ('text' in piece) {
      builder.literal(piece.text, piece.start);
      continue;
    }
    const [use, before, after] = [uses[count], texts.slice(0, count + 1).join('_'), texts.slice(++count).join('_')];
    const at = spanWithin(node, piece.start, piece.length);
    const value = blocks.get(piece) ?? printable(valueOfPiece(piece));
    if (use === 'whole' && 'code' in piece) scope.diagnostics.report(wholeCommand(), at);
    if (use === 'whole' || blocks.has(piece)) {
      const name = isIdentifier(value.js) && value.constant === undefined ? value.js : `_code${variables.size + 1}`;
      if (name !== value.js) variables.set(name, draftOf(asText(value), at));
      builder.code(`{raw:${name}}`, piece.start, piece.length);
    } else {
      const isOneWord = value.kind === 'number' || value.kind === 'boolean';
      const modifier = isOneWord
        ? undefined
        : use === 'split'
          ? 'words'
          : mayBeEmpty(before, after)
            ? 'optional'
            : undefined;
      builder.code(holeFor(modifier === 'words' ? asText(value) : value, modifier), piece.start, piece.length);
    }
  }
  return builder.node();
}

/** `{{"{{"}}` is how braces are written as text. */
const withTextInPlace = (piece: Piece): Piece =>
  'code' in piece && /^[{}]+$/.test(String(piece.code.constant))
    ? { text: String(piece.code.constant), start: piece.start }
    : piece;
