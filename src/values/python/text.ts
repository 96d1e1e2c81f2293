import type { Arguments } from '../arguments.ts';
import { fail } from '../faults.ts';
import { quoteWord } from '../render-script.ts';
import type { Value } from '../value.ts';
import { splitWords } from './shlex.ts';

const reversed = (text: string): string => [...text].reverse().join('');

function split(text: string, separator: string | undefined, most: number): string[] {
  const parts = separator === undefined ? (text.match(/\S+/g) ?? []) : text.split(separator);
  if (most < 0 || parts.length <= most) return parts;
  const rest =
    separator === undefined
      ? text.replace(new RegExp(`^\\s*(\\S+\\s+){${most}}`), '')
      : parts.slice(most).join(separator);
  return [...parts.slice(0, most), rest];
}

const optionalText = (args: Arguments, at: number): string | undefined =>
  (args.value(at) ?? null) === null ? undefined : args.text(at);

const limitOf = (args: Arguments, at: number): number => (args.has(at) ? args.integer(at) : -1);

function rsplit(args: Arguments, most = limitOf(args, 2)): string[] {
  const separator = optionalText(args, 1);
  return split(reversed(args.text(0)), separator && reversed(separator), most)
    .map(reversed)
    .reverse();
}

function strip(args: Arguments, fromStart: boolean, fromEnd: boolean): string {
  const [characters, unwanted] = [[...args.text(0)], optionalText(args, 1)];
  const stays = (character: string): boolean => !(unwanted?.includes(character) ?? /\s/.test(character));
  if (!characters.some(stays)) return '';
  const end = fromEnd ? characters.findLastIndex(stays) + 1 : undefined;
  return characters.slice(fromStart ? characters.findIndex(stays) : 0, end).join('');
}

const capitalize = (text: string): string => text.slice(0, 1).toUpperCase() + text.slice(1).toLowerCase();

function center(args: Arguments): string {
  const [text, width, fill] = [args.text(0), args.integer(1), optionalText(args, 2) ?? ' '];
  args.limit(width);
  const gap = Math.max(0, width - text.length);
  return (fill.repeat(Math.floor(gap / 2) + (gap & width & 1)) + text).padEnd(width, fill);
}

function partition(args: Arguments, fromEnd: boolean): string[] {
  const [text, separator] = [args.text(0), args.text(1)];
  const at = fromEnd ? text.lastIndexOf(separator) : text.indexOf(separator);
  if (at < 0) return fromEnd ? ['', '', text] : [text, '', ''];
  return [text.slice(0, at), separator, text.slice(at + separator.length)];
}

/** Jinja's filter: it cuts at a word, and lets a text be five characters too long. */
function truncate(args: Arguments): string {
  const [text, length, end] = [args.text(0), args.integer(1), args.text(3)];
  if (text.length <= length + args.integer(4)) return text;
  const kept = text.slice(0, length - end.length);
  return (args.value(2) === true ? kept : kept.replace(/ [^ ]*$/, '')) + end;
}

export const TEXT = {
  split: (args) => split(args.text(0), optionalText(args, 1), limitOf(args, 2)),
  rsplit: (args) => rsplit(args),
  splitlines: (args) =>
    args
      .text(0)
      .match(/.*(?:\r\n|[\r\n])|.+/g)
      ?.map((line) => line.replace(/[\r\n]/g, '')) ?? [],
  strip: (args) => strip(args, true, true),
  lstrip: (args) => strip(args, true, false),
  rstrip: (args) => strip(args, false, true),
  replace: (args) => split(args.text(0), args.text(1), limitOf(args, 3)).join(args.text(2)),
  capitalize: (args) => capitalize(args.text(0)),
  title: (args) => args.text(0).replace(/\p{L}+/gu, capitalize),
  center,
  zfill: (args) => args.text(0).replace(/(?<=^[+-]|^(?![+-]))/, '0'.repeat(zerosFor(args))),
  partition: (args) => partition(args, false),
  rpartition: (args) => partition(args, true),
  truncate,
  shlex: (args) => splitWords(args.text(0)) ?? fail(args.what(0), 'has a quote that is not closed'),
  quote: (args) => quoteWord(args.text(0)),
} satisfies Record<string, (args: Arguments) => Value>;

function zerosFor(args: Arguments): number {
  args.limit(args.integer(1));
  return Math.max(0, args.integer(1) - args.text(0).length);
}
