import { wholeCommand } from '../../../diagnostics/catalogue/dialects.ts';
import { type ScalarNode, spanWithin } from '../../../read/node.ts';
import { within } from '../../kit/faults.ts';
import { isIdentifier } from '../../kit/names.ts';
import type { Draft } from '../../kit/native.ts';
import { holeUses, textsAroundHoles } from '../../kit/quoting.ts';
import { TemplateBuilder } from '../../kit/template.ts';
import { expression, holeFor, valueOfPiece } from '../document.ts';
import { type Piece, render } from '../render.ts';
import { orRefuse, type Scope } from '../scope.ts';
import { asNumber, asText, printable } from '../values/convert.ts';
import { codeOfBlock, mayBeEmpty, withoutQuotes } from './blocks.ts';
import { Layout } from './layout.ts';

/** How the names of the variables that hold shell code start. */
export const SPLICED = '_script';

/** Lines that cannot fail, so that it makes no difference whether a failure would end the script. */
const HARMLESS = /^\s*(#.*|echo(\s+("(\\.|[^"`\\])*"|'[^']*'|[\w.,:=-]+))*\s*)?$/;

/**
 * Their shell code as the value of a `local`. What has to be spliced in as code is added to `variables`, for the step.
 * Both tools hand the text to a shell, which goes on after a line that fails.
 */
export function command(node: ScalarNode, scope: Scope, variables: Map<string, Draft>, shell?: string): Draft {
  const script = orRefuse(scope, node.span, () => scriptOf(node, scope, variables));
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
  const layout = new Layout(pieces, node.span);
  const texts = textsAroundHoles(pieces);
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
    const block = 'branches' in piece ? within(node, () => codeOfBlock(piece, layout), piece) : undefined;
    const { code, isOneWord } = 'code' in piece ? withoutQuotes(piece, layout) : { code: block ?? valueOfPiece(piece) };
    const isArithmetic = 'code' in piece && /\(\(|\[|\blet |\$\{/.test(before) && layout.placeOf(piece) === 'number';
    const value = isArithmetic ? asNumber(code) : printable(code);
    if (use === 'whole' && !block) scope.diagnostics.report(wholeCommand(), at);
    if (use === 'whole' || block) {
      const name =
        isIdentifier(value.js) && value.constant === undefined ? value.js : `${SPLICED}${variables.size + 1}`;
      if (name !== value.js) variables.set(name, expression(value));
      if ('branches' in piece && layout.placeOf(piece.branches[0]) === 'comment') builder.literal('\n', piece.start);
      builder.code(`{raw:${name}}`, piece.start, piece.length);
    } else if (value.kind === 'number' || value.kind === 'boolean')
      builder.code(holeFor(value), piece.start, piece.length);
    else if (use === 'split' && !isOneWord) builder.code(holeFor(asText(value), 'words'), piece.start, piece.length);
    else {
      // Untyped data may be a list, which a command takes only as words of its own.
      const text = holeFor(asText(value), mayBeEmpty(before, after) ? 'optional' : undefined);
      builder.code(text, piece.start, piece.length);
    }
  }
  return builder.node();
}

/** `{{"{{"}}` is how braces are written as text. */
const withTextInPlace = (piece: Piece): Piece =>
  'code' in piece && /^[{}]+$/.test(String(piece.code.constant))
    ? { text: String(piece.code.constant), start: piece.start }
    : piece;
