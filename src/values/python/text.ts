import type { Arguments } from '../arguments.ts';
import { fail } from '../faults.ts';
import { quoteWord } from '../render-script.ts';
import type { Value } from '../value.ts';
import { splitWords } from './shlex.ts';

/** What `isdigit()` and its like ask of a text. */
export const TEXT_SHAPES: Record<string, RegExp> = {
  'isdigit|isdecimal|isnumeric': /^\p{Nd}+$/u,
  isalpha: /^\p{L}+$/u,
  isalnum: /^[\p{L}\p{N}]+$/u,
  isspace: /^\s+$/u,
};

/** A word, to Jinja's filter `title`. */
export const TITLE_WORD = /[^-\s({[<]+/g;

const reversed = (text: string): string => [...text].reverse().join('');

export function split(text: string, separator: string | undefined, most: number): string[] {
  if (separator !== undefined) return piecesAround(text, separator, most);
  const parts = text.match(/\S+/g) ?? [];
  if (most < 0 || parts.length <= most) return parts;
  return [...parts.slice(0, most), text.replace(new RegExp(`^\\s*(\\S+\\s+){${most}}`), '')];
}

const optionalText = (args: Arguments, at: number): string | undefined =>
  (args.value(at) ?? null) === null ? undefined : args.text(at);

const limitOf = (args: Arguments, at: number): number => (args.has(at) ? args.integer(at) : -1);

export function rsplit(text: string, separator: string | undefined, most: number): string[] {
  return split(reversed(text), separator && reversed(separator), most)
    .map(reversed)
    .reverse();
}

/** The pieces between which `replace` puts its new text. A negative `most` is no limit. */
export function piecesAround(text: string, old: string, most: number): string[] {
  const pieces = old === '' ? ['', ...text, ''] : text.split(old);
  return most < 0 || pieces.length <= most ? pieces : [...pieces.slice(0, most), pieces.slice(most).join(old)];
}

export const countIn = (text: string, part: string): number => piecesAround(text, part, -1).length - 1;

export const splitLines = (text: string): string[] =>
  text.match(/.*(?:\r\n|[\r\n])|.+/g)?.map((line) => line.replace(/[\r\n]/g, '')) ?? [];

export function strip(text: string, unwanted: string | undefined, side: 'start' | 'end' | 'both'): string {
  const characters = [...text];
  const stays = (character: string): boolean => !(unwanted?.includes(character) ?? /\s/.test(character));
  if (!characters.some(stays)) return '';
  const end = side === 'start' ? undefined : characters.findLastIndex(stays) + 1;
  return characters.slice(side === 'end' ? 0 : characters.findIndex(stays), end).join('');
}

export const capitalize = (text: string): string => text.slice(0, 1).toUpperCase() + text.slice(1).toLowerCase();

export const title = (text: string): string => text.replace(/\p{L}+/gu, capitalize);

export const zfill = (text: string, width: number): string =>
  text.replace(/(?<=^[+-]|^(?![+-]))/, '0'.repeat(Math.max(0, width - text.length)));

export function center(text: string, width: number, fill = ' '): string {
  const gap = Math.max(0, width - text.length);
  return (fill.repeat(Math.floor(gap / 2) + (gap & width & 1)) + text).padEnd(width, fill);
}

export function partition(text: string, separator: string, fromEnd: boolean): string[] {
  const at = fromEnd ? text.lastIndexOf(separator) : text.indexOf(separator);
  if (at < 0) return fromEnd ? ['', '', text] : [text, '', ''];
  return [text.slice(0, at), separator, text.slice(at + separator.length)];
}

/** Jinja's filter: it cuts at a word, and lets a text be five characters too long. */
export function truncate(text: string, length: number, cutsWords: boolean, end: string, leeway: number): string {
  if (text.length <= length + leeway) return text;
  const kept = text.slice(0, length - end.length);
  return (cutsWords ? kept : kept.replace(/ [^ ]*$/, '')) + end;
}

export const TEXT = {
  split: (args) => split(args.text(0), optionalText(args, 1), limitOf(args, 2)),
  rsplit: (args) => rsplit(args.text(0), optionalText(args, 1), limitOf(args, 2)),
  splitlines: (args) => splitLines(args.text(0)),
  strip: (args) => strip(args.text(0), optionalText(args, 1), 'both'),
  lstrip: (args) => strip(args.text(0), optionalText(args, 1), 'start'),
  rstrip: (args) => strip(args.text(0), optionalText(args, 1), 'end'),
  replace: (args) => piecesAround(args.text(0), args.text(1), limitOf(args, 3)).join(args.text(2)),
  capitalize: (args) => capitalize(args.text(0)),
  title: (args) => title(args.text(0)),
  center: (args) => center(args.text(0), widthOf(args), optionalText(args, 2)),
  zfill: (args) => zfill(args.text(0), widthOf(args)),
  partition: (args) => partition(args.text(0), args.text(1), false),
  rpartition: (args) => partition(args.text(0), args.text(1), true),
  truncate: (args) => truncate(args.text(0), args.integer(1), args.value(2) === true, args.text(3), args.integer(4)),
  shlex: (args) => splitWords(args.text(0)) ?? fail(args.what(0), 'has a quote that is not closed'),
  quote: (args) => quoteWord(args.text(0)),
} satisfies Record<string, (args: Arguments) => Value>;

function widthOf(args: Arguments): number {
  args.limit(args.integer(1));
  return args.integer(1);
}
