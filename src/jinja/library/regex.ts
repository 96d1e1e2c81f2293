// Python's regular expressions, run as JavaScript's.
import { inRegexTime } from '../../values/regex-time.ts';
import { mistake, unsupported } from '../errors.ts';
import { unescaped } from '../syntax/tokens.ts';
import { str } from '../values/print.ts';
import { asInteger, asText, isTrue } from '../values/take.ts';
import { type JinjaValue, tuple } from '../values/value.ts';

const WORD = '\\p{L}\\p{N}_';
const EDGE = `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`;
const START = '(?<![^])';
const END = '(?![^])';

/** Where the two languages spell a thing differently, or Python's covers all of Unicode. */
const OUTSIDE_SETS: Record<string, string> = {
  '\\A': START,
  '\\Z': END,
  '\\w': `[${WORD}]`,
  '\\W': `[^${WORD}]`,
  '\\b': EDGE,
  '\\B': `(?!${EDGE})`,
  '(?P<': '(?<',
  ']': '\\]',
  '{': '\\{',
  '}': '\\}',
};

const INSIDE_SETS: Record<string, string> = { '\\w': WORD, '\\W': '', ']': '\\]' };

const PIECE = /\[\^?\]?(?:\\.|[^\]\\])*\]|\\.|\(\?P=\w+\)|\(\?P<|\(\?#[^)]*\)|\{(?:\d+|\d*,\d*)\}|./gsu;

/** JavaScript refuses a backslash before a mark that needs none. */
const escapeOf = (written: string): string =>
  /^\\[^A-Za-z0-9]$/u.test(written) ? `\\u{${written.codePointAt(1)?.toString(16)}}` : written;

function setOf(written: string): string {
  const [, opening, members = ''] = /^(\[\^?)(.*)\]$/s.exec(written) ?? [];
  // Beside a class, a hyphen can only mean itself.
  const spelt = members
    .replace(/(?<=\\[wds])-|-(?=\\[wds])/gi, '\\-')
    .replace(/\\.|\]/gsu, (member) => INSIDE_SETS[member] ?? escapeOf(member));
  if (!members.match(/\\./gsu)?.includes('\\W')) return `${opening}${spelt}]`;
  // A set cannot hold the opposite of another, so Unicode's `\W` stands beside it.
  const others = `[${spelt.replace(/^\^/, '\\^')}]`;
  return opening === '[' ? `(?:${others}|[^${WORD}])` : `(?:(?!${others})[${WORD}])`;
}

function pieceOf(written: string, flags: string): string {
  const isByLine = flags.includes('m');
  // Python's lines end at \n alone, and its `$` also matches before the text's last one.
  if (written === '^') return isByLine ? '(?<![^\\n])' : START;
  if (written === '$') return isByLine ? '(?![^\\n])' : `(?=\\n?${END})`;
  if (written === '.') return flags.includes('s') ? '[^]' : '[^\\n]';
  if (written.startsWith('(?P=')) return `\\k<${written.slice(4, -1)}>`;
  if (written.startsWith('(?#')) return '';
  if (written.startsWith('{,')) return `{0${written.slice(1)}`;
  return written.length > 1 && written.startsWith('[') ? setOf(written) : (OUTSIDE_SETS[written] ?? escapeOf(written));
}

/** `mode` is `g` to find every match, or `y` for one at the start. */
export function regexOf(pattern: JinjaValue, mode: string, ignoresCase?: JinjaValue, isByLine?: JinjaValue): RegExp {
  const [, inline = '', source = ''] = /^(?:\(\?([a-zL]+)\))?(.*)$/s.exec(asText(pattern)) ?? [];
  if (/[^ims]/.test(inline)) unsupported(`regex flag in \`(?${inline})\``, 'there are i, m and s');
  const flags = inline + (isTrue(isByLine) ? 'm' : '');
  const spelt = source.replace(PIECE, (piece) => pieceOf(piece, flags));
  try {
    return new RegExp(spelt, `u${mode}${inline.includes('i') || isTrue(ignoresCase) ? 'i' : ''}`);
  } catch (error) {
    return mistake(`this regex cannot be read: ${(error as Error).message.replace(/^.*: /s, '').toLowerCase()}`);
  }
}

const inTime = <Result>(text: string, match: () => Result): Result =>
  inRegexTime(() => 'a regex in Jinja', text.length, match);

export const regexMatches = (text: string, regex: RegExp): boolean => inTime(text, () => regex.test(text));

const allMatches = (text: string, regex: RegExp): RegExpExecArray[] => inTime(text, () => [...text.matchAll(regex)]);

const REFERENCE = /\\g<(\w+)>|\\([1-9]\d?)|\\(?:0[0-7]{0,2}|.)/gs;

function groupOf(match: RegExpMatchArray, name: string): string | null {
  const groups: Record<string, string | undefined> = { ...match.groups, ...Object.fromEntries(match.entries()) };
  return Object.hasOwn(groups, name) ? (groups[name] ?? null) : mistake(`the regex has no group ${name}`);
}

export function regexReplace(text: string, regex: RegExp, replacement: JinjaValue, count: JinjaValue): string {
  const matches = allMatches(text, regex).slice(0, asInteger(count) || undefined);
  let [result, position] = ['', 0];
  for (const match of matches) {
    const filled = str(replacement).replace(REFERENCE, (written, name?: string, number?: string) => {
      const group = name ?? number;
      if (group !== undefined) return groupOf(match, group) ?? '';
      if (/^\\[^abfnrtv\W\d_]/.test(written)) mistake(`a replacement cannot hold ${written}`, 'double the backslash');
      return /^\\['"\n]/.test(written) ? written : unescaped(written);
    });
    result += text.slice(position, match.index) + filled;
    position = match.index + match[0].length;
  }
  return result + text.slice(position);
}

/** The match, or with references such as `\\1` a list of those groups. */
export function regexSearch(text: string, regex: RegExp, references: JinjaValue[]): JinjaValue {
  const names = references.map(
    (written) => /^\\(?:g<)?(\w+)>?$/.exec(asText(written))?.[1] ?? mistake('a group is named as \\\\1 or \\\\g<name>'),
  );
  const match = inTime(text, () => regex.exec(text));
  return match && (names.length === 0 ? match[0] : names.map((name) => groupOf(match, name)));
}

export function regexFindAll(text: string, regex: RegExp): JinjaValue[] {
  return allMatches(text, regex).map(([whole, ...groups]) =>
    groups.length > 1 ? tuple(groups.map((group) => group ?? '')) : groups.length === 1 ? (groups[0] ?? '') : whole,
  );
}

export const regexEscape = (text: string): string => text.replace(/[()[\]{}?*+\-|^$\\.&~# \t\n\r\v\f]/g, '\\$&');
