import { type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import type { JinjaPart } from '../../../jinja/syntax/tree.ts';
import { wholeCommand } from '../../diagnostics/catalogue/dialects.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { unsupported, within } from '../kit/faults.ts';
import type { Draft } from '../kit/native.ts';
import { holeUses, textsAroundHoles } from '../kit/quoting.ts';
import { placeholder, standingFor, type TemplateHole } from '../kit/template.ts';
import { blockCode, hole, type TextOrValue, templateOf } from './render.ts';
import { arrow, call, method, type PythonValue, python } from './values/code.ts';
import { ANY, isNumber, STR } from './values/kinds.ts';
import { joined, printed, text } from './values/operations.ts';

type ValuePiece = Extract<TextOrValue, { value: PythonValue }>;

/** Shell code from the tool's templates, in which values stay text. */
export class ShellCommand {
  /** For the step: the pieces of code that `{raw:…}` names. */
  readonly variables = new Map<string, Draft>();

  constructor(private readonly diagnostics: Diagnostics) {}

  /** `before` is the code of the lines above, in which a quote or a here-document may be open. */
  translate(pieces: TextOrValue[], node: ScalarNode, before = '', after = ''): ScalarNode {
    const holes = pieces.filter((piece) => 'value' in piece);
    if (holes.length === 0) return templateOf(pieces, node);
    if (holes.some(({ isWhole }) => isWhole))
      unsupported(
        'Jinja beyond `if`, `for` and `set` in a command',
        'give the text to a variable, and use that',
        node.span,
      );
    const texts = textsAroundHoles(pieces);
    const around = texts.map((each, at) => (at === 0 ? before : '') + each + (at === holes.length ? after : ''));
    const uses = holeUses(around);
    // With spaces around it, a hole is a word of its own unless it is quoted.
    const bare = holeUses(around.map((each, at) => (at < holes.length ? ` ${each} x ` : ` ${each}`)));
    const isAlone = holeUses(texts)[0] === 'whole' && !before.endsWith('\\\n');
    return templateOf(pieces, node, (value, at) => {
      const piece = holes[at] as ValuePiece;
      const { part } = piece;
      if (bare[at] !== 'split') return hole(value);
      if ((part?.is === 'if' || part?.is === 'for') && (isAlone || /[^\w\s@%+=:,./-]|\n/.test(outline([part]))))
        return this.#raw(this.#codeOf(piece, part, node), node);
      if (!isAlone) return uses[at] === 'split' ? words(value) : hole(value);
      this.diagnostics.report(wholeCommand(), spanWithin(node, piece.start, piece.length));
      return this.#raw(text(value), node);
    });
  }

  #raw(value: PythonValue, node: ScalarNode): TemplateHole {
    const name = value.variable ?? `code${this.variables.size || ''}`;
    if (!value.variable) this.variables.set(name, standingFor(node, value.expr));
    return placeholder(name, 'raw');
  }

  /** A block that writes shell code. Each value in it is quoted for the place where it lands. */
  #codeOf({ scope }: ValuePiece, block: JinjaPart & { is: 'if' | 'for' }, node: ScalarNode): PythonValue {
    const quotes = within(node, () => quotesAround([block]), block);
    const quoted = (value: PythonValue, part: JinjaPart): PythonValue => {
      const open = quotes.get(part);
      if (isNumber(value.kind)) return value;
      if (open) return joined([open, python('quote', STR, text(value)), open]);
      const each = method(
        call('words', ANY, printed(value)),
        'map',
        ANY,
        arrow(['word'], (word) => python('quote', STR, word)),
      );
      return method(each, 'join', STR, ' ');
    };
    return blockCode(block, node, scope as NonNullable<typeof scope>, quoted);
  }
}

function words(value: PythonValue): TemplateHole {
  if (isNumber(value.kind) || value.kind.is === 'bool') return hole(value);
  const shown = printed(value);
  return shown.variable ? placeholder(shown.variable, 'words') : call('words', ANY, shown).expr;
}

/** The plain text of some parts. */
const outline = (parts: JinjaPart[]): string =>
  parts
    .map((part) =>
      part.is === 'text' ? part.text : 'otherwise' in part ? outline([...part.body, ...part.otherwise]) : '',
    )
    .join('');

/** The quote that is open at each `{{ }}`. Refuses code in which that alone does not say how a value is read. */
function quotesAround(parts: JinjaPart[], outer = '', found = new Map<JinjaPart, string>()): Map<JinjaPart, string> {
  let [open, line] = [outer, ''];
  const refuse = (): never =>
    unsupported(
      'value amid such shell code in a `{% for %}` or `{% if %}`',
      'use `loop` and `when` on the step, or put the value in a shell variable first',
    );
  for (const part of parts) {
    if (part.is === 'text') {
      for (const [mark] of part.text.matchAll(/\\.|["']/gs))
        if (open === "'" ? mark.endsWith("'") : mark.length === 1 && (!open || mark === open)) open = open ? '' : mark;
      line += part.text;
    } else if (part.is !== 'set' && /<<|`|\$\([^)]*$|\$\{[^}]*$|(?:^|\s)#.*$|[\\$]$|\(\(|\[\[/.test(line)) refuse();
    else if (part.is === 'output') found.set(part, open);
    else if ('otherwise' in part) for (const branch of [part.body, part.otherwise]) quotesAround(branch, open, found);
  }
  return open === outer ? found : refuse();
}
