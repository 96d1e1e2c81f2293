import { call, method } from '../../kit/expr.ts';
import { unsupported } from '../../kit/faults.ts';
import { type RenderedBlock, type RenderedPiece, type RenderedValue, textOf } from '../render.ts';
import { choice } from '../values/combine.ts';
import { asNumber, asText, joined } from '../values/convert.ts';
import { binary, withParameter } from '../values/trees.ts';
import { constant, type GoValue, typed } from '../values/value.ts';
import { type CommandLayout, flatten, type ShellQuoting } from './layout.ts';

const WAY_ROUND = 'work the text out in a variable, and put that variable in the command';

/** For each kind of quoting, the characters that make a block's text shell code instead of plain text. */
const SPECIAL: Partial<Record<ShellQuoting, RegExp>> = {
  single: /'/,
  double: /["$`\\]/,
  bare: /[^\w ,.:/@%+=-]/,
  comment: /\n/,
};

/** An empty value beside a `/` or `*` could change a path, and fails the step. In a URL's host or a message it may be empty. */
export function mayBeEmpty(before: string, after: string): boolean {
  if (!/[/*]$/.test(before) && !/^[/*]/.test(after)) return false;
  const line = `${before.slice(before.lastIndexOf('\n') + 1)}_${after.split('\n', 1)[0]}`;
  return before.endsWith('://') || /^\s*echo +"(?:\\.|\$(?!\()|[^"`$\\])*"\s*$/.test(line);
}

/** Drops `quote` and `squote` where the shell would have removed their quotes. The value then stays one word. */
export function withoutQuotes(hole: RenderedValue, layout: CommandLayout): { value: GoValue; isOneWord?: boolean } {
  const { quoted } = hole.value;
  const place = quoted && layout.placeOf(hole);
  return quoted && (place === 'bare' || place === quoted.as) && place !== 'single'
    ? { value: quoted.value, isOneWord: true }
    : hole;
}

/** If the block's own text is shell code: an expression that gives that code, with every value in it quoted. */
export function codeOfBlock(block: RenderedBlock, layout: CommandLayout): GoValue | undefined {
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

const startsLine = ([first]: RenderedPiece[]): boolean => !first || ('text' in first && /^[ \t]*\n/.test(first.text));

/** Whether each branch finds the shell in the same state, whichever ran before it and however often. */
function isBalanced(block: RenderedBlock, layout: CommandLayout): boolean {
  const places = [...block.branches, block].map((mark) => layout.placeOf(mark));
  const endsComments = block.branches.every(startsLine) && /^[ \t]*(\n|$)/.test(layout.around(block)[1]);
  const states = new Set(places.map((place) => (place === 'comment' && endsComments ? 'bare' : place)));
  const hasLines = flatten([block]).some((part) => typeof part === 'string' && part.includes('\n'));
  return states.size === 1 && !(states.has('comment') && hasLines);
}

function quoted(hole: RenderedValue, layout: CommandLayout): GoValue {
  const [place, [before, after], { value, isOneWord }] = [
    layout.placeOf(hole),
    layout.around(hole),
    withoutQuotes(hole, layout),
  ];
  if (place === 'comment') return constant('');
  if (place === 'number') return asNumber(value);
  if (value.kind === 'number' || value.kind === 'boolean') return value;
  if (before.split('`').length % 2 === 0 || before.endsWith('\\') || (place === 'bare' && before.endsWith('$')))
    unsupported(
      '`if` or `range` with a value in backticks, or after `\\` or `$`,',
      'write $(…) for backticks, and put the value in quotes',
    );
  const isPath = (/[/*]["']?$/.test(before) || /^["']?[/*]/.test(after)) && !mayBeEmpty(before, after);
  const written = isPath ? unlessBlank(asText(value)) : asText(value);
  if (place === 'single') return insideSingleQuotes(written);
  if (place === 'double') return wrapped(written, `"'`, `'"`);
  if (place !== 'bare') unsupported('`if` or `range` around a here-document that holds values', WAY_ROUND);
  if (isOneWord || /(^|\s)\w+=\S*$/.test(before)) return wrapped(written, "'");
  const quotedWord = withParameter('_word', (word) => wrapped(typed.text(word), "'"));
  return typed.text(method(method(call('words', written), 'map', quotedWord), 'join', ' '));
}

function unlessBlank(value: GoValue): GoValue {
  const failure = typed.text(call('fail', 'a value is empty, which would change the path that it is part of'));
  return choice(typed.boolean(binary(method(value, 'trim'), '===', '')), failure, value);
}

const insideSingleQuotes = (value: GoValue): GoValue => typed.text(method(value, 'replaceAll', "'", "'\\''"));

const wrapped = (value: GoValue, open: string, close = open): GoValue =>
  joined([constant(open), insideSingleQuotes(value), constant(close)]);
