import { unsupported } from '../../kit/faults.ts';
import { type Block, type Hole, type Piece, textOf } from '../render.ts';
import { type Code, choice, constant, js } from '../values/code.ts';
import { asNumber, asText, joined } from '../values/convert.ts';
import { flatten, type Layout, type Place } from './layout.ts';

const WAY_ROUND = 'work the text out in a variable, and put that variable in the command';

/** What a block's own text may not hold, if it is to be no more than text in that place. */
const SPECIAL: Partial<Record<Place, RegExp>> = {
  single: /'/,
  double: /["$`\\]/,
  bare: /[^\w ,.:/@%+=-]/,
  comment: /\n/,
};

/** A value that touches a `/` in a URL or a plain message is no path that could widen. */
export function mayBeEmpty(before: string, after: string): boolean {
  if (!/[/*]$/.test(before) && !/^[/*]/.test(after)) return false;
  const line = `${before.slice(before.lastIndexOf('\n') + 1)}_${after.split('\n', 1)[0]}`;
  return before.endsWith('://') || /^\s*echo +"(?:\\.|\$(?!\()|[^"`$\\])*"\s*$/.test(line);
}

/** `quote` is there to make one word, which a value is anyway. The shell would have taken the quotes off. */
export function withoutQuotes(hole: Hole, layout: Layout): { code: Code; isOneWord?: boolean } {
  const { quoted } = hole.code;
  const place = quoted && layout.placeOf(hole);
  return quoted && (place === 'bare' || place === quoted.as) && place !== 'single'
    ? { code: quoted.value, isOneWord: true }
    : hole;
}

/** If the block's own text is shell code: an expression that gives that code, with every value in it quoted. */
export function codeOfBlock(block: Block, layout: Layout): Code | undefined {
  const inside = flatten([block]);
  const own = inside.filter((part) => typeof part === 'string').join('');
  const place = layout.placeOf(block.branches[0]);
  const special = SPECIAL[place];
  if (!special)
    return /[$`]/.test(own) && layout.expandsAt(block.branches[0])
      ? unsupported('`if` or `range` around shell expansions in this place', WAY_ROUND)
      : undefined;
  const startsCommand = place === 'bare' && /(^|[\n;&|(])\s*$/.test(layout.around(block.branches[0])[0]);
  if (!startsCommand && !special.test(own)) return undefined;
  if (!inside.every((part) => typeof part === 'string' || !('branches' in part) || isBalanced(part, layout)))
    unsupported('`if` or `range` that leaves a quote or a comment open', WAY_ROUND);
  return textOf([block], (hole) => quoted(hole, layout));
}

const startsLine = ([first]: Piece[]): boolean => !first || ('text' in first && /^[ \t]*\n/.test(first.text));

/** Whether each branch finds the shell in the same state, whichever ran before it and however often. */
function isBalanced(block: Block, layout: Layout): boolean {
  const places = [...block.branches, block].map((mark) => layout.placeOf(mark));
  const endsComments = block.branches.every(startsLine) && /^[ \t]*(\n|$)/.test(layout.around(block)[1]);
  const states = new Set(places.map((place) => (place === 'comment' && endsComments ? 'bare' : place)));
  const hasLines = flatten([block]).some((part) => typeof part === 'string' && part.includes('\n'));
  return states.size === 1 && !(states.has('comment') && hasLines);
}

function quoted(hole: Hole, layout: Layout): Code {
  const [place, [before, after], { code, isOneWord }] = [
    layout.placeOf(hole),
    layout.around(hole),
    withoutQuotes(hole, layout),
  ];
  if (place === 'comment') return constant('');
  if (place === 'number') return asNumber(code);
  if (code.kind === 'number' || code.kind === 'boolean') return code;
  if (before.split('`').length % 2 === 0 || before.endsWith('\\') || (place === 'bare' && before.endsWith('$')))
    unsupported(
      '`if` or `range` with a value in backticks, or after `\\` or `$`,',
      'write $(…) for backticks, and put the value in quotes',
    );
  const isPath = (/[/*]["']?$/.test(before) || /^["']?[/*]/.test(after)) && !mayBeEmpty(before, after);
  const widens = js.text`fail("a value is empty, which would change the path that it is part of")`;
  const value = isPath ? choice(js.boolean`${asText(code)}.trim() === ""`, widens, asText(code)) : asText(code);
  const inSingle = (text: Code): Code => js.text`${text}.replaceAll("'", ${constant("'\\''")})`;
  const wrapped = (text: Code, open: string, close = open): Code =>
    joined([constant(open), inSingle(text), constant(close)]);
  if (place === 'single') return inSingle(value);
  if (place === 'double') return wrapped(value, `"'`, `'"`);
  if (place !== 'bare') unsupported('`if` or `range` around a here-document that holds values', WAY_ROUND);
  if (isOneWord || /(^|\s)\w+=\S*$/.test(before)) return wrapped(value, "'");
  return js.text`words(${value}).map(_word => ${wrapped(js.text`_word`, "'")}).join(" ")`;
}
