import { URL_MARKS } from '../../kit/url.ts';
import type { Builtin } from '../scope.ts';
import { type Code, choice, constant, js } from '../values/code.ts';
import { asList, asNumber, asText, includes, isNegative, joined } from '../values/convert.ts';
import { regex, writtenText } from './patterns.ts';

const method =
  (name: string): Builtin =>
  (_, code) =>
    js.text`${asText(code)}.${name}()`;
const call =
  (name: string): Builtin =>
  (_, code) =>
    js.text`${name}(${asText(code)})`;

const replaced = (code: Code, pattern: string, by: Code): Code =>
  js.text`${asText(code)}.replace(${regex(constant(pattern), 'g')}, ${by})`;

const spaced = (codes: Code[]): Code => joined(codes.flatMap((code, at) => (at > 0 ? [constant(' '), code] : [code])));

const quoting =
  (as: 'double' | 'single', wrap: (code: Code) => Code): Builtin =>
  (_, value, ...more) => ({
    ...spaced([value, ...more].map(wrap)),
    quoted: more.length > 0 ? undefined : { as, value },
  });

function wordsOf(code: Code): Code {
  const afterAcronyms = replaced(code, '([A-Z])([A-Z][a-z])', constant('$1 $2'));
  const parted = replaced(afterAcronyms, '([a-z\\d])([A-Z])', constant('$1 $2'));
  return js.texts`${parted}.toLowerCase().split(${regex(constant('[\\s_-]+'))})`;
}

const capitalised = (code: Code): Code => replaced(code, '\\b[a-z]', js.any`_letter => _letter.toUpperCase()`);

function indent(width: Code, code: Code): Code {
  const margin =
    typeof width.constant === 'number' && width.constant < 200
      ? constant(' '.repeat(Math.max(0, width.constant)))
      : js.text`" ".repeat(${asNumber(width)})`;
  return joined([margin, js.text`${asText(code)}.replaceAll("\\n", ${joined([constant('\n'), margin])})`]);
}

const sliced = (code: Code, ...bounds: Code[]): Code => js.text`${asText(code)}.slice(${bounds.map(asNumber)})`;

/** `print` puts a space between two values of which neither is text. */
function printed(codes: Code[]): Code {
  const isText = (code: Code | undefined): boolean => !code || code.kind === 'text' || code.kind === 'any';
  return joined(codes.flatMap((code, at) => (isText(code) || isText(codes[at - 1]) ? [code] : [constant(' '), code])));
}

const cut = (text: Code, test: string, affix: Code, rest: Code): Code =>
  choice(js.boolean`${text}.${test}(${affix})`, rest, text);

export const TEXT: Record<string, Builtin> = {
  upper: method('toUpperCase'),
  lower: method('toLowerCase'),
  trim: method('trim'),
  title: (_, code) => capitalised(code),
  untitle: (_, code) => replaced(code, '\\b[A-Z]', js.any`_letter => _letter.toLowerCase()`),
  snakecase: (_, code) => js.text`${wordsOf(code)}.join("_")`,
  kebabcase: (_, code) => js.text`${wordsOf(code)}.join("-")`,
  camelcase: (_, code) => js.text`${capitalised(js.text`${wordsOf(code)}.join(" ")`)}.replaceAll(" ", "")`,
  nospace: (_, code) => replaced(code, '\\s', constant('')),
  initials: (_, code) => js.text`words(${asText(code)}).map(_word => _word.charAt(0)).join("")`,
  trimAll: (_, characters, code) => {
    const set = `[${writtenText(characters, 'set of characters').replace(/[\\\]^-]/g, '\\$&')}]+`;
    return replaced(code, `^${set}|${set}$`, constant(''));
  },
  trimPrefix: (_, prefix, code) =>
    cut(asText(code), 'startsWith', asText(prefix), js.text`${asText(code)}.slice(${asText(prefix)}.length)`),
  trimSuffix: (_, suffix, code) =>
    cut(
      asText(code),
      'endsWith',
      asText(suffix),
      js.text`${asText(code)}.slice(0, ${asText(code)}.length - ${asText(suffix)}.length)`,
    ),
  contains: (_, part, code) => includes(code.kind === 'list' ? code : asText(code), part),
  hasPrefix: (_, prefix, code) => js.boolean`${asText(code)}.startsWith(${asText(prefix)})`,
  hasSuffix: (_, suffix, code) => js.boolean`${asText(code)}.endsWith(${asText(suffix)})`,
  replace: (_, old, by, code) => js.text`${asText(code)}.split(${asText(old)}).join(${asText(by)})`,
  repeat: (_, count, code) => js.text`${asText(code)}.repeat(${asNumber(count)})`,
  substr: (_, start, end, code) => {
    const from = choice(isNegative(start), constant(0), asNumber(start));
    return choice(isNegative(end), sliced(code, from), sliced(code, from, end));
  },
  trunc: (_, length, code) => choice(isNegative(length), sliced(code, length), sliced(code, constant(0), length)),
  abbrev: (_, width, code) =>
    choice(
      js.boolean`${asText(code)}.length > ${asNumber(width)}`,
      js.text`${asText(code)}.slice(0, ${asNumber(width)} - 3) + "..."`,
      asText(code),
    ),
  indent: (_, width, code) => indent(width, code),
  nindent: (_, width, code) => joined([constant('\n'), indent(width, code)]),
  quote: quoting('double', (code) => js.text`toJson(${asText(code)})`),
  squote: quoting('single', (code) => joined([constant("'"), code, constant("'")])),
  cat: (_, ...codes) => spaced(codes),
  print: (_, ...codes) => printed(codes),
  println: (_, ...codes) => joined([spaced(codes), constant('\n')]),
  plural: (_, one, many, count) => choice(js.boolean`${asNumber(count)} === 1`, one, many),
  toString: (_: unknown, code: Code) => asText(code),
  splitList: (_, separator, code) => js.texts`${asText(code)}.split(${asText(separator)})`,
  split: (_, separator, code) =>
    js.any`Object.fromEntries(${asText(code)}.split(${asText(separator)}).map((_part, _at) => ["_" + _at, _part]))`,
  join: (_, separator, code) => (code.kind === 'text' ? code : js.text`${asList(code)}.join(${asText(separator)})`),
  'base osBase': call('basename'),
  'dir osDir': call('dir'),
  'ext osExt': (_, code) => js.text`${asText(code)}.match(${regex(constant('\\.[^./]*$'))})?.[0] ?? ""`,
  b64enc: call('base64'),
  b64dec: call('fromBase64'),
  sha256sum: call('sha256'),
  urlquery: (_, code) =>
    [...URL_MARKS, ['%20', '+']].reduce(
      (text, [from, to]) => js.text`${text}.replaceAll(${constant(from)}, ${constant(to)})`,
      js.text`encodeURIComponent(${asText(code)})`,
    ),
  env: (_, name) => js.text`scc.env[${asText(name)}] ?? ""`,
  uuidv4: () => js.text`uuid()`,
};
