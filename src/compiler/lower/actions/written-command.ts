import type { ScalarNode } from '../../../files/documents/node.ts';
import { builders } from '../../../program/builders.ts';
import type { Expr, Hole, HolePlace } from '../../../program/index.ts';
import type { Place } from '../context.ts';
import { literal } from '../templates/holes.ts';
import { lowerCommand } from './command.ts';

const { arrow, conditional, letIn, list, method, parameter, regex, text } = builders;

/** Shell code as one text, for a file such as a crontab. No variable can carry a value there, so each is quoted. */
export function lowerWrittenCommand(node: ScalarNode, place: Place): Expr {
  const command = lowerCommand(node, place);
  const script = command.form === 'shell' ? command.script : [];
  if (script.every((part) => typeof part === 'string')) return literal(script.join(''), node.span);
  return { ...text(...script.map((part) => (typeof part === 'string' ? part : quoted(part)))), at: node.span };
}

const quoted = ({ value, place }: Hole): Expr => QUOTE_AT[place](value);

const QUOTE_AT: Record<HolePlace, (value: Expr) => Expr> = {
  word: (value) =>
    method(method(method(list([value]), 'flat'), 'map', arrow(['item'], asWord(parameter('item')))), 'join', ' '),
  bare: asWord,
  single: (value) => inSingleQuotes(text(value)),
  double: (value) => withBackslashes(text(value), ['\\', '"', '$', '`']),
  ansi: (value) => withBackslashes(text(value), ['\\', "'"]),
  number: (value) => value,
  raw: (value) => value,
};

/** Quoted only where it has to be, so that the file reads as if a person had written it. */
function asWord(value: Expr): Expr {
  const word = parameter('word');
  const isPlain = method(regex('^[\\w@+:,./-]+$', ''), 'test', word);
  return letIn([['word', text(value)]], conditional(isPlain, word, text("'", inSingleQuotes(word), "'")));
}

const replaced = (whole: Expr, from: string, to: string): Expr => method(method(whole, 'split', from), 'join', to);

const inSingleQuotes = (whole: Expr): Expr => replaced(whole, "'", "'\\''");

const withBackslashes = (whole: Expr, characters: string[]): Expr =>
  characters.reduce((soFar, character) => replaced(soFar, character, `\\${character}`), whole);
