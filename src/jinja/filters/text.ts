import { capitalize, center, splitLines, strip, TITLE_WORD, truncate } from '../../values/python/text.ts';
import { mistake } from '../errors.ts';
import { regexEscape, regexFindAll, regexOf, regexReplace, regexSearch } from '../library/regex.ts';
import { expectOnly, type JinjaSignatures } from '../library/signatures.ts';
import { asWidth, replace, split } from '../library/text-methods.ts';
import { limitSize } from '../limits.ts';
import type { CallArguments } from '../syntax/tree.ts';
import { percentFormat } from '../values/format.ts';
import { str } from '../values/print.ts';
import { asInteger, asOptionalText, asText, isTrue } from '../values/take.ts';
import { Dict, type JinjaValue, tuple } from '../values/value.ts';

function indent(value: JinjaValue, width: JinjaValue = 4n, first?: JinjaValue, blank?: JinjaValue): string {
  const margin = typeof width === 'string' ? width : ' '.repeat(Math.max(0, asWidth(width)));
  const lines = splitLines(`${asText(value)}\n`);
  limitSize(lines.length * margin.length, 'characters');
  const isIndented = (line: string, at: number): boolean => (at === 0 ? isTrue(first) : line !== '' || isTrue(blank));
  return lines.map((line, at) => (isIndented(line, at) ? margin + line : line)).join('\n');
}

/** Each style's line before the text, the start of each line, and the line after. */
const COMMENT_STYLES = new Map([
  ['plain', ['', '# ', '']],
  ['erlang', ['', '% ', '']],
  ['c', ['', '// ', '']],
  ['cblock', ['/*', ' * ', ' */']],
  ['xml', ['<!--', ' - ', '-->']],
]);

function comment(value: JinjaValue, given: CallArguments<JinjaValue>): string {
  expectOnly(['style', 'decoration', 'beginning', 'end', 'prefix', 'postfix'], given, 'comment');
  const option = (name: string, usual = ''): string => asOptionalText(given.named.get(name)) ?? usual;
  const [opening, mark, closing] =
    COMMENT_STYLES.get(option('style', asOptionalText(given.args[0]) ?? 'plain')) ??
    mistake('`comment` has no such style', `there are ${[...COMMENT_STYLES.keys()].join(', ')}`);
  const decoration = option('decoration', mark);
  const bare = decoration.trimEnd();
  const lines = asText(value).split('\n');
  const body = lines.map((line, at) => (line === '' && at < lines.length - 1 ? bare : decoration + line));
  const before = [option('beginning', opening), option('prefix', bare)].filter(Boolean);
  return [...before, ...body, option('postfix', bare), ...[option('end', closing)].filter(Boolean)].join('\n');
}

function search(value: JinjaValue, given: CallArguments<JinjaValue>): JinjaValue {
  expectOnly(['ignorecase', 'multiline'], given, 'regex_search');
  const [pattern = null, ...references] = given.args;
  const regex = regexOf(pattern, '', given.named.get('ignorecase'), given.named.get('multiline'));
  return regexSearch(str(value), regex, references);
}

/** Python's `posixpath`. Node's own functions would drop a `/` at the end. */
const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
const folderName = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1).replace(/(?<=[^/])\/+$/, '');

function splitExtension(path: string): JinjaValue {
  const [extension = ''] = /\.[^.]*$/.exec(baseName(path).replace(/^\.+/, '')) ?? [];
  return tuple([path.slice(0, path.length - extension.length), extension]);
}

const joinPaths = (paths: JinjaValue): string =>
  [paths]
    .flat()
    .map(asText)
    .reduce((start, part) => (part.startsWith('/') ? part : start.replace(/(?<=[^/])$/, '/') + part), '');

export const TEXT_FILTERS: JinjaSignatures<JinjaValue> = {
  'string|safe': str,
  upper: (value: JinjaValue) => str(value).toUpperCase(),
  lower: (value: JinjaValue) => str(value).toLowerCase(),
  capitalize: (value: JinjaValue) => capitalize(str(value)),
  title: (value: JinjaValue) => str(value).replace(TITLE_WORD, capitalize),
  'trim chars?': (value: JinjaValue, characters?: JinjaValue) => strip(str(value), asOptionalText(characters), 'both'),
  'replace old new count?': (value: JinjaValue, old: JinjaValue, fresh: JinjaValue, count?: JinjaValue) =>
    replace(str(value), str(old), str(fresh), count),
  'split sep? maxsplit?': (value: JinjaValue, separator?: JinjaValue, most?: JinjaValue) =>
    split(asText(value), separator, most),
  'center width?': (value: JinjaValue, width: JinjaValue = 80n) => center(str(value), asWidth(width)),
  'indent width? first? blank?': indent,
  'truncate length? killwords? end? leeway?': (
    value: JinjaValue,
    length: JinjaValue = 255n,
    cutsWords: JinjaValue = false,
    end: JinjaValue = '...',
    leeway: JinjaValue = 5n,
  ) => truncate(asText(value), asInteger(length), isTrue(cutsWords), asText(end), asInteger(leeway)),
  wordcount: (value: JinjaValue) => BigInt(str(value).match(/[\p{L}\p{N}_]+/gu)?.length ?? 0),
  'format *': (value: JinjaValue, { args, named }: CallArguments<JinjaValue>) =>
    percentFormat(str(value), named.size > 0 ? new Dict(named) : tuple(args)),
  'comment *': comment,

  'regex_replace pattern? replacement? ignorecase? multiline? count?': (
    value: JinjaValue,
    pattern: JinjaValue = '',
    replacement: JinjaValue = '',
    ignoresCase: JinjaValue = false,
    isByLine: JinjaValue = false,
    count: JinjaValue = 0n,
  ) => regexReplace(str(value), regexOf(pattern, 'g', ignoresCase, isByLine), replacement, count),
  'regex_search *': search,
  'regex_findall regex multiline? ignorecase?': (
    value: JinjaValue,
    pattern: JinjaValue,
    isByLine?: JinjaValue,
    ignoresCase?: JinjaValue,
  ) => regexFindAll(str(value), regexOf(pattern, 'g', ignoresCase, isByLine)),
  regex_escape: (value: JinjaValue) => regexEscape(str(value)),

  basename: (path: JinjaValue) => baseName(asText(path)),
  dirname: (path: JinjaValue) => folderName(asText(path)),
  splitext: (path: JinjaValue) => splitExtension(asText(path)),
  path_join: joinPaths,
};
