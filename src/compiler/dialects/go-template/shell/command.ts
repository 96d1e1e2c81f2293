import { type ScalarNode, spanWithin } from '../../../../files/documents/node.ts';
import type { Expr, Span } from '../../../../program/index.ts';
import { wholeCommand } from '../../../diagnostics/catalogue/dialects.ts';
import { conditional, literal } from '../../kit/expr.ts';
import { within } from '../../kit/faults.ts';
import { unfinished } from '../../kit/finish.ts';
import type { Draft, DraftTable } from '../../kit/native.ts';
import { holeUses, textsAroundHoles } from '../../kit/quoting.ts';
import { inParentheses } from '../../kit/spelling.ts';
import { placeholder, TemplateBuilder, type TemplateHole, templateAt } from '../../kit/template.ts';
import { holeFor, valueNode, valueOfPiece } from '../document.ts';
import { type RenderedPiece, render } from '../render.ts';
import { type GoTemplateScope, orRefuse } from '../scope.ts';
import { asNumber, asText, printable } from '../values/convert.ts';
import type { GoValue } from '../values/value.ts';
import { codeOfBlock, mayBeEmpty, withoutQuotes } from './blocks.ts';
import { CommandLayout } from './layout.ts';

/** How the names of the variables that hold shell code start. */
const SCRIPT_PREFIX = '_script';

/** Lines that cannot fail, so that it makes no difference whether a failure would end the script. */
const HARMLESS = /^\s*(#.*|echo(\s+("(\\.|[^"`\\])*"|'[^']*'|[\w.,:=-]+))*\s*)?$/;

/**
 * The tool's shell code as the value of a `local`. What has to be spliced in as code is added to `variables`, for the step.
 * Both tools hand the text to a shell, which goes on after a line that fails.
 */
export function command(
  node: ScalarNode,
  scope: GoTemplateScope,
  variables: Map<string, Draft>,
  shell?: string,
): Draft {
  const script = orRefuse(scope, node.span, () => scriptOf(node, scope, variables));
  if (!script) return 'false';
  const lines = outlineOf(script).trim().split('\n');
  const goesOn = (lines.length > 1 && !lines.every((line) => HARMLESS.test(line))) || undefined;
  return goesOn || shell ? { command: script, shell, errexit: goesOn && false } : script;
}

/** A script with `_` for each expression. */
const outlineOf = ({ parts = [], text }: ScalarNode): string =>
  parts.map(({ is, start, end }) => (is === 'expression' ? '_' : text.slice(start, end))).join('');

function scriptOf(node: ScalarNode, scope: GoTemplateScope, variables: Map<string, Draft>): ScalarNode {
  const pieces = render(node, scope).map(withTextInPlace);
  const layout = new CommandLayout(pieces, node.span);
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
    const { value: given, isOneWord } =
      'value' in piece ? withoutQuotes(piece, layout) : { value: block ?? valueOfPiece(piece) };
    const isArithmetic = 'value' in piece && /\(\(|\[|\blet |\$\{/.test(before) && layout.placeOf(piece) === 'number';
    const value = isArithmetic ? asNumber(given) : printable(given);
    if (use === 'whole' && !block) scope.diagnostics.report(wholeCommand(), at);
    const isCode = use === 'whole' || block;
    if (isCode && 'branches' in piece && layout.placeOf(piece.branches[0]) === 'comment')
      builder.literal('\n', piece.start);
    const hole = isCode
      ? holeForCode(value, variables, at)
      : holeForValue(value, use === 'split' && !isOneWord, mayBeEmpty(before, after));
    builder.hole(hole, piece.start, piece.length);
  }
  return builder.node();
}

/** Only a variable can be spliced in as code, so any other value is first given to one. */
function holeForCode(value: GoValue, variables: Map<string, Draft>, at: Span): TemplateHole {
  if (value.expr.kind === 'variable') return placeholder(value.expr.name, 'raw');
  const name = `${SCRIPT_PREFIX}${variables.size + 1}`;
  variables.set(name, valueNode(value, at));
  return placeholder(name, 'raw');
}

function holeForValue(value: GoValue, isSplit: boolean, isOptional: boolean): TemplateHole {
  if (value.kind === 'number' || value.kind === 'boolean') return holeFor(value);
  // Untyped data may be a list, which a command takes only as words of its own.
  return holeFor(asText(value), isSplit ? 'words' : isOptional ? 'optional' : undefined);
}

/** A step's variables are worked out before its condition, and the code of a step that is skipped must not fail. */
export function guardScripts({ when, variables }: DraftTable): void {
  if (!when || !(variables instanceof Map)) return;
  for (const [name, draft] of variables) {
    if (!name.startsWith(SCRIPT_PREFIX)) continue;
    const script = draft as ScalarNode;
    const guarded = conditional(
      inParentheses(expressionIn(when as ScalarNode)),
      inParentheses(expressionIn(script)),
      '',
    );
    variables.set(name, templateAt(script.span, guarded));
  }
}

/** The node must be one expression or a constant. */
function expressionIn({ parts, value }: ScalarNode): Expr {
  const [only] = parts ?? [];
  return only?.is === 'expression' && only.value ? unfinished(only.value) : literal(value);
}

/** `{{"{{"}}` is how braces are written as text. */
const withTextInPlace = (piece: RenderedPiece): RenderedPiece =>
  'value' in piece && /^[{}]+$/.test(String(piece.value.constant))
    ? { text: String(piece.value.constant), start: piece.start }
    : piece;
