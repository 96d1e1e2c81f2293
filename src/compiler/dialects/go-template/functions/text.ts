import { builders } from '../../../../program/builders.ts';
import type { Expr } from '../../../../program/index.ts';
import { arrow, call, list, member, method, parameter, regex, type TreeOperand } from '../../kit/expr.ts';
import { URL_MARKS } from '../../kit/url.ts';
import type { GoFunction } from '../scope.ts';
import { choice } from '../values/combine.ts';
import { includes, isNegative } from '../values/compare.ts';
import { asList, asNumber, asText, joined } from '../values/convert.ts';
import { binary, withParameter } from '../values/trees.ts';
import { constant, type GoValue, typed } from '../values/value.ts';
import { firstGroup, goRegex, writtenText } from './patterns.ts';

/** A method of the text, which gives text. */
const onText = (value: GoValue, name: string, ...args: TreeOperand[]): GoValue =>
  typed.text(method(asText(value), name, ...args));

const ofText =
  (name: string): GoFunction =>
  (_, value) =>
    typed.text(call(name, asText(value)));

const replaced = (value: GoValue, pattern: string, by: TreeOperand): GoValue =>
  onText(value, 'replace', regex(pattern, 'g'), by);

const spaced = (values: GoValue[]): GoValue =>
  joined(values.flatMap((value, at) => (at > 0 ? [constant(' '), value] : [value])));

const quoting =
  (as: 'double' | 'single', wrap: (value: GoValue) => GoValue): GoFunction =>
  (_, value, ...more) => ({
    ...spaced([value, ...more].map(wrap)),
    quoted: more.length > 0 ? undefined : { as, value },
  });

/** The words of a name in any style, in lower case. */
function wordsJoined(value: GoValue, separator: string): GoValue {
  const afterAcronyms = replaced(value, '([A-Z])([A-Z][a-z])', '$1 $2');
  const parted = replaced(afterAcronyms, '([a-z\\d])([A-Z])', '$1 $2');
  const words = method(onText(parted, 'toLowerCase'), 'split', regex('[\\s_-]+', ''));
  return typed.text(method(words, 'join', separator));
}

function withLetters(value: GoValue, pattern: string, change: 'toUpperCase' | 'toLowerCase'): GoValue {
  const changed = withParameter('_letter', (letter) => method(letter, change));
  return replaced(value, pattern, changed);
}

const capitalised = (value: GoValue): GoValue => withLetters(value, '\\b[a-z]', 'toUpperCase');

function indent(width: GoValue, value: GoValue): GoValue {
  const margin =
    typeof width.constant === 'number' && width.constant < 200
      ? constant(' '.repeat(Math.max(0, width.constant)))
      : onText(constant(' '), 'repeat', asNumber(width));
  return joined([margin, onText(value, 'replaceAll', '\n', joined([constant('\n'), margin]))]);
}

export const sliced = (value: GoValue, ...bounds: GoValue[]): GoValue =>
  onText(value, 'slice', ...bounds.map(asNumber));

/** `print` puts a space between two values of which neither is text. */
function printed(values: GoValue[]): GoValue {
  const isText = (value: GoValue | undefined): boolean => !value || value.kind === 'text' || value.kind === 'any';
  return joined(
    values.flatMap((value, at) => (isText(value) || isText(values[at - 1]) ? [value] : [constant(' '), value])),
  );
}

const hasAffix = (value: GoValue, test: 'startsWith' | 'endsWith', affix: GoValue): GoValue =>
  typed.boolean(method(asText(value), test, asText(affix)));

const textLength = (value: GoValue): Expr => member(asText(value), 'length');

const splitAt = (separator: GoValue, value: GoValue): Expr => method(asText(value), 'split', asText(separator));

export const TEXT: Record<string, GoFunction> = {
  upper: (_, value) => onText(value, 'toUpperCase'),
  lower: (_, value) => onText(value, 'toLowerCase'),
  trim: (_, value) => onText(value, 'trim'),
  title: (_, value) => capitalised(value),
  untitle: (_, value) => withLetters(value, '\\b[A-Z]', 'toLowerCase'),
  snakecase: (_, value) => wordsJoined(value, '_'),
  kebabcase: (_, value) => wordsJoined(value, '-'),
  camelcase: (_, value) => onText(capitalised(wordsJoined(value, ' ')), 'replaceAll', ' ', ''),
  nospace: (_, value) => replaced(value, '\\s', ''),
  initials: (_, value) => {
    const initial = withParameter('_word', (word) => method(word, 'charAt', 0));
    return typed.text(method(method(call('words', asText(value)), 'map', initial), 'join', ''));
  },
  trimAll: (_, characters, value) => {
    const set = `[${writtenText(characters, 'set of characters').replace(/[\\\]^-]/g, '\\$&')}]+`;
    return onText(value, 'replace', goRegex(constant(`^${set}|${set}$`), 'g'), '');
  },
  trimPrefix: (_, prefix, value) =>
    choice(hasAffix(value, 'startsWith', prefix), onText(value, 'slice', textLength(prefix)), asText(value)),
  trimSuffix: (_, suffix, value) => {
    const rest = onText(value, 'slice', 0, binary(textLength(value), '-', textLength(suffix)));
    return choice(hasAffix(value, 'endsWith', suffix), rest, asText(value));
  },
  contains: (_, part, value) => includes(value.kind === 'list' ? value : asText(value), part),
  hasPrefix: (_, prefix, value) => hasAffix(value, 'startsWith', prefix),
  hasSuffix: (_, suffix, value) => hasAffix(value, 'endsWith', suffix),
  replace: (_, old, by, value) => typed.text(method(splitAt(old, value), 'join', asText(by))),
  repeat: (_, count, value) => onText(value, 'repeat', asNumber(count)),
  substr: (_, start, end, value) => {
    const from = choice(isNegative(start), constant(0), asNumber(start));
    return choice(isNegative(end), sliced(value, from), sliced(value, from, end));
  },
  trunc: (_, length, value) => choice(isNegative(length), sliced(value, length), sliced(value, constant(0), length)),
  abbrev: (_, width, value) => {
    const start = onText(value, 'slice', 0, binary(asNumber(width), '-', 3));
    const isTooLong = typed.boolean(binary(textLength(value), '>', asNumber(width)));
    return choice(isTooLong, typed.text(binary(start, '+', '...')), asText(value));
  },
  indent: (_, width, value) => indent(width, value),
  nindent: (_, width, value) => joined([constant('\n'), indent(width, value)]),
  quote: quoting('double', (value) => typed.text(call('toJson', asText(value)))),
  squote: quoting('single', (value) => joined([constant("'"), value, constant("'")])),
  cat: (_, ...values) => spaced(values),
  print: (_, ...values) => printed(values),
  println: (_, ...values) => joined([spaced(values), constant('\n')]),
  plural: (_, one, many, count) => choice(typed.boolean(binary(asNumber(count), '===', 1)), one, many),
  toString: (_: unknown, value: GoValue) => asText(value),
  splitList: (_, separator, value) => typed.texts(splitAt(separator, value)),
  split: (_, separator, value) => {
    const entry = arrow(['_part', '_at'], list([binary('_', '+', parameter('_at')), parameter('_part')]));
    return typed.any(call('Object.fromEntries', method(splitAt(separator, value), 'map', entry)));
  },
  join: (_, separator, value) =>
    value.kind === 'text' ? value : typed.text(method(asList(value), 'join', asText(separator))),
  'base osBase': ofText('basename'),
  'dir osDir': ofText('dir'),
  'ext osExt': (_, value) => firstGroup(constant('\\.[^./]*$'), value),
  b64enc: ofText('base64'),
  b64dec: ofText('fromBase64'),
  sha256sum: ofText('sha256'),
  urlquery: (_, value) =>
    [...URL_MARKS, ['%20', '+'] as const].reduce(
      (encoded, [from, to]) => onText(encoded, 'replaceAll', from, to),
      typed.text(call('encodeURIComponent', asText(value))),
    ),
  env: (_, name) => typed.text(binary(member(builders.builtin('env'), asText(name)), '??', '')),
  uuidv4: () => typed.text(call('uuid')),
};
