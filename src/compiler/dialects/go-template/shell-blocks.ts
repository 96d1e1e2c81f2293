import type { Expr, HolePlace } from '../../../runtime/program/index.ts';
import { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { type ScalarNode, spanWithin } from '../../read/node.ts';
import { compileScript, type Piece as ShellPiece } from '../../shell/index.ts';
import { type Block, type Hole, type Piece, textOf } from './render.ts';
import { type Code, choice, constant, js } from './values/code.ts';
import { asNumber, asText, joined } from './values/convert.ts';
import { blaming, refuse } from './values/term.ts';

/** A hole, or the edge of a block's branch. */
type Mark = Hole | Piece[];

type Place = HolePlace | 'here-document';

const WAY_ROUND = 'work the text out in a variable, and put that variable in the command';

/** What a block's own text may not hold, if it is to be no more than text in that place. */
const SPECIAL: Partial<Record<Place, RegExp>> = { single: /'/, double: /["$`\\]/, bare: /[^\w ,.:/@%+=-]/ };

/** A value that touches a `/` in a URL or a plain message is no path that could widen. */
export function mayBeEmpty(before: string, after: string): boolean {
  if (!/[/*]$/.test(before) && !/^[/*]/.test(after)) return false;
  const line = `${before.slice(before.lastIndexOf('\n') + 1)}_${after.split('\n', 1)[0]}`;
  return before.endsWith('://') || /^\s*echo +"(?:\\.|\$(?!\()|[^"`$\\])*"\s*$/.test(line);
}

/** For each block whose own text is shell code: an expression that gives that code, with every value in it quoted. */
export function codeOfBlocks(pieces: Piece[], node: ScalarNode): Map<Piece, Code> {
  const blocks = pieces.filter((piece) => 'branches' in piece);
  if (blocks.length === 0) return new Map();
  const flat = flatten(pieces);
  const places: Map<Mark, Place> = placesOf(flat, node);
  // The lexer treats both alike, but only real quotes are ended by a further quote.
  for (const [mark, place] of placesOf(flat, node, '"'))
    if (place === 'double' && places.get(mark) === 'double') places.set(mark, 'here-document');
  const translate = (block: Block): [Piece, Code][] => {
    const inside = flatten([block]);
    const own = inside.filter((part) => typeof part === 'string').join('');
    const place = places.get(block.branches[0]);
    if (!place) return [];
    if (!SPECIAL[place]) {
      const expands = /[$`]/.test(own) && placesOf(flat, node, '', 'raw').get(block.branches[0]) === 'raw';
      return expands ? refuse('`if` or `range` around shell expansions in this place', WAY_ROUND) : [];
    }
    const isWhole = pieces.every((piece) => piece === block || ('text' in piece && !piece.text.trim()));
    const startsCommand = place === 'bare' && /(^|[\n;&|(])\s*$/.test(textAround(flat, block.branches[0])[0]);
    if (!isWhole && !startsCommand && !SPECIAL[place].test(own)) return [];
    const isBalanced = inside.every((part) => !Array.isArray(part) || (places.get(part) ?? place) === place);
    const hasBackticks = flat.some((part) => typeof part === 'string' && part.includes('`'));
    if (!isBalanced) refuse('`if` or `range` that opens a quote and does not close it', WAY_ROUND);
    const fill = (hole: Hole): Code =>
      hasBackticks
        ? refuse('`if` or `range` with values, in a command with backticks', 'write $(…) for the backticks')
        : quoted(hole, places.get(hole), ...textAround(flat, hole));
    return [[block, textOf([block], fill)]];
  };
  return new Map(
    blocks.flatMap((block) => blaming(spanWithin(node, block.start, block.length), () => translate(block))),
  );
}

const flatten = (pieces: Piece[]): (string | Mark)[] =>
  pieces.flatMap((piece): (string | Mark)[] => {
    if (!('branches' in piece)) return ['text' in piece ? piece.text : piece];
    return [...piece.branches.flatMap((branch) => [branch, ...flatten(branch)]), []];
  });

function textAround(flat: (string | Mark)[], mark: Mark): [string, string] {
  const texts = flat.map((part) => (typeof part === 'string' ? part : Array.isArray(part) ? '' : '_'));
  const position = flat.indexOf(mark);
  return [texts.slice(0, position).join(''), texts.slice(position + 1).join('')];
}

/** Asks the shell lexer. A mark in a comment has no place. Each edge is tried alone, since a word there would hide a `#`. */
function placesOf(flat: (string | Mark)[], { span }: ScalarNode, quote = '', modifier?: 'raw'): Map<Mark, HolePlace> {
  const places = new Map<Mark, HolePlace>();
  for (const edge of flat.filter((part) => Array.isArray(part))) {
    const marks = new Map<Expr, Mark>();
    const pieces = flat.flatMap((part): ShellPiece[] => {
      if (typeof part === 'string') return [{ text: part, locate: () => span }];
      if (Array.isArray(part) && part !== edge) return [];
      const value: Expr = { kind: 'literal', value: marks.size };
      marks.set(value, part);
      const margin = quote ? [{ text: quote, locate: () => span }] : [];
      return [...margin, { value, written: '', at: span, modifier }, ...margin];
    });
    const options = { errexit: true, isScenarioVariable: () => false, envSets: () => true };
    for (const part of compileScript(pieces, options, new Diagnostics()).script) {
      if (typeof part === 'string') continue;
      const mark = marks.get(part.value.kind === 'filled' ? part.value.value : part.value);
      if (mark) places.set(mark, part.place === 'word' ? 'bare' : part.place);
    }
  }
  return places;
}

function quoted({ code }: Hole, place: Place | undefined, before: string, after: string): Code {
  if (!place || /^\s*#/.test(before.slice(before.lastIndexOf('\n') + 1))) return constant('');
  if (place === 'number') return asNumber(code);
  if (code.kind === 'number' || code.kind === 'boolean') return code;
  const isPath = (/[/*]["']?$/.test(before) || /^["']?[/*]/.test(after)) && !mayBeEmpty(before, after);
  const widens = js.text`fail("a value is empty, which would change the path that it is part of")`;
  const value = isPath ? choice(js.boolean`${asText(code)}.trim() === ""`, widens, asText(code)) : asText(code);
  const inSingle = (text: Code): Code => js.text`${text}.replaceAll("'", ${constant("'\\''")})`;
  const wrapped = (text: Code, open: string, close: string): Code =>
    joined([constant(open), inSingle(text), constant(close)]);
  if (place === 'single') return inSingle(value);
  if (place === 'double') return wrapped(value, `"'`, `'"`);
  if (place === 'bare') return js.text`words(${value}).map(_word => ${wrapped(js.text`_word`, "'", "'")}).join(" ")`;
  return refuse('`if` or `range` around a here-document that holds values', WAY_ROUND);
}
