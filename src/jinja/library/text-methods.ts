import * as python from '../../values/python/text.ts';
import { mistake } from '../errors.ts';
import { limitSize } from '../limits.ts';
import type { CallArguments } from '../syntax/tree.ts';
import { braceFormat } from '../values/format.ts';
import { asInteger, asOptionalInteger, asOptionalText, asText, itemsIn } from '../values/take.ts';
import { type JinjaValue, Tuple, tuple } from '../values/value.ts';
import { FunctionTable } from './signatures.ts';

export function asWidth(value: JinjaValue): number {
  limitSize(asInteger(value), 'characters');
  return asInteger(value);
}

function separatorOf(value?: JinjaValue): string | undefined {
  return value === '' ? mistake('the separator is empty') : asOptionalText(value);
}

export const split = (text: string, separator?: JinjaValue, most: JinjaValue = -1n): string[] =>
  python.split(text, separatorOf(separator), asInteger(most));

export function replace(text: string, old: string, fresh: string, count?: JinjaValue): string {
  const pieces = python.piecesAround(text, old, asOptionalInteger(count) ?? -1);
  limitSize(text.length + pieces.length * fresh.length, 'characters');
  return pieces.join(fresh);
}

const hasEnd =
  (method: 'startsWith' | 'endsWith') =>
  (text: string, end: JinjaValue): boolean =>
    (end instanceof Tuple ? end : [end]).some((each) => text[method](asText(each)));

/** Positions count characters, where JavaScript's count halves of the larger ones. */
function find(text: string, part: JinjaValue, start: JinjaValue = 0n, method: 'indexOf' | 'lastIndexOf' = 'indexOf') {
  const skipped = [...text].slice(0, asInteger(start)).join('').length;
  const at = text.slice(skipped)[method](asText(part));
  return BigInt(at < 0 ? -1 : [...text.slice(0, skipped + at)].length);
}

function index(text: string, part: JinjaValue): bigint {
  const at = find(text, part);
  return at < 0n ? mistake('the text does not hold what `index` looks for') : at;
}

const padding = (text: string, width: JinjaValue, fill: JinjaValue = ' '): string =>
  asText(fill).repeat(Math.max(0, asWidth(width) - [...text].length));

const stripping =
  (side: 'start' | 'end' | 'both') =>
  (text: string, characters?: JinjaValue): string =>
    python.strip(text, asOptionalText(characters), side);

const matching =
  (shape: RegExp) =>
  (text: string): boolean =>
    shape.test(text);

export const isLower = (text: string): boolean => /\p{Ll}/u.test(text) && !/\p{Lu}/u.test(text);
export const isUpper = (text: string): boolean => /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text);

export const TEXT_METHODS = new FunctionTable<JinjaValue>(
  {
    upper: (text: string) => text.toUpperCase(),
    lower: (text: string) => text.toLowerCase(),
    capitalize: python.capitalize,
    title: python.title,
    'strip chars?': stripping('both'),
    'lstrip chars?': stripping('start'),
    'rstrip chars?': stripping('end'),
    'split sep? maxsplit?': split,
    'rsplit sep? maxsplit?': (text: string, separator?: JinjaValue, most: JinjaValue = -1n) =>
      python.rsplit(text, separatorOf(separator), asInteger(most)),
    splitlines: python.splitLines,
    'partition sep': (text: string, separator: JinjaValue) => tuple(python.partition(text, asText(separator), false)),
    'rpartition sep': (text: string, separator: JinjaValue) => tuple(python.partition(text, asText(separator), true)),
    'join iterable': (text: string, items: JinjaValue) => itemsIn(items).map(asText).join(text),
    'replace old new count?': (text: string, old: JinjaValue, fresh: JinjaValue, count?: JinjaValue) =>
      replace(text, asText(old), asText(fresh), count),
    'startswith prefix': hasEnd('startsWith'),
    'endswith suffix': hasEnd('endsWith'),
    'removeprefix prefix': (text: string, start: JinjaValue) =>
      text.startsWith(asText(start)) ? text.slice(asText(start).length) : text,
    'removesuffix suffix': (text: string, end: JinjaValue) =>
      text.endsWith(asText(end)) ? text.slice(0, text.length - asText(end).length) : text,
    'find sub start?': (text: string, part: JinjaValue, start?: JinjaValue) => find(text, part, start),
    'rfind sub start?': (text: string, part: JinjaValue, start?: JinjaValue) => find(text, part, start, 'lastIndexOf'),
    'index sub': index,
    'count sub': (text: string, part: JinjaValue) => BigInt(python.countIn(text, asText(part))),
    'zfill width': (text: string, width: JinjaValue) => python.zfill(text, asWidth(width)),
    'center width fillchar?': (text: string, width: JinjaValue, fill?: JinjaValue) =>
      python.center(text, asWidth(width), asOptionalText(fill)),
    'ljust width fillchar?': (text: string, width: JinjaValue, fill?: JinjaValue) => text + padding(text, width, fill),
    'rjust width fillchar?': (text: string, width: JinjaValue, fill?: JinjaValue) => padding(text, width, fill) + text,
    'format *': (text: string, given: CallArguments<JinjaValue>) => braceFormat(text, given),
    ...Object.fromEntries(Object.entries(python.TEXT_SHAPES).map(([names, shape]) => [names, matching(shape)])),
    islower: isLower,
    isupper: isUpper,
  },
  (name) => `method \`${name}()\` of text`,
);
