import * as messages from '../../diagnostics/catalogue/templates.ts';
import { expressionEnd } from '../../expressions/parse.ts';
import { type ScalarNode, spanWithin } from '../../read/node.ts';
import { isDeclared, type Place } from '../context.ts';
import { doubtAbout } from './lookalikes.ts';
import { stretchesOf, warnOfJinja } from './unfilled.ts';
import { MODIFIERS, NAME, WITH_ARGUMENT } from './vocabulary.ts';

/** A stretch of a template, by offsets into its text. */
export type Token = { start: number; end: number } & (
  | { is: 'text' }
  | { is: 'expression' }
  /** `modifiers` are outermost first. `argument` is the name after `env:`, or a date format. */
  | { is: 'hole'; modifiers: string[]; subject: string; argument?: string }
);

export type HoleToken = Extract<Token, { is: 'hole' }>;

const OPENING = /\$\{\{|\{([A-Za-z_][^{}\n]*)\}|\{\{ +([A-Za-z_][\w-]*) +\}\}/g;
const GIT_FORM = /^(@(u|upstream|push|now|today|yesterday|noon|midnight)|\^(commit|tree|blob|tag|object))$/i;

/** Finds the placeholders; every other brace is text. With `expressionsOnly`, as in a template file, only `${{ }}` counts. */
export function tokenize(node: ScalarNode, place: Place, expressionsOnly = false): Token[] {
  const { text } = node;
  const tokens: Token[] = [];
  let position = 0;
  const textUpTo = (end: number): void => {
    if (end > position) tokens.push({ is: 'text', start: position, end });
  };
  const openings = new RegExp(OPENING);
  for (let match = node.verbatim ? null : openings.exec(text); match; match = openings.exec(text)) {
    const start = match.index;
    const isExpression = match[0] === '${{';
    if (expressionsOnly && !isExpression) continue;
    const isEscaped = text[start - 1] === '\\';
    const token = isExpression ? expressionAt(node, start, isEscaped, place) : holeAt(node, match, isEscaped, place);
    if (!token) continue;
    textUpTo(isEscaped ? start - 1 : start);
    position = isEscaped ? start : token.end;
    if (isEscaped) continue;
    tokens.push(token);
    openings.lastIndex = token.end;
  }
  textUpTo(text.length);
  if (/\{[{%]/.test(text)) warnOfJinja(stretchesOf(node, tokens), place, expressionsOnly);
  return tokens;
}

/** The template that gives this very text. */
export const escapeHoles = (text: string): string =>
  text.replace(OPENING, (written, body: string | undefined, _: unknown, offset: number) =>
    written === '${{' || (body && text[offset - 1] !== '$' && parseHole(body)) ? `\\${written}` : written,
  );

function expressionAt(node: ScalarNode, start: number, isEscaped: boolean, { lowering }: Place): Token {
  if (isEscaped) return { is: 'text', start, end: start };
  const closing = expressionEnd(node.text, start + 3);
  if (closing >= 0) return { is: 'expression', start, end: closing + 2 };
  lowering.report(messages.unclosedExpression(), spanWithin(node, start, 3));
  return { is: 'text', start, end: node.text.length };
}

function holeAt(node: ScalarNode, match: RegExpExecArray, isEscaped: boolean, place: Place): Token | undefined {
  const [written, body = '', spacedName] = match;
  const range = { start: match.index, end: match.index + written.length };
  const before = node.text[range.start - 1] ?? '';
  if (before === '$') return undefined;
  const parsed = parseHole(body);
  const isDoubled = before === '{' && node.text[range.end] === '}';
  // `%{http_code}`, `@{u}`, `^{commit}` and `{{end}}` belong to other programs, unless the name is ours.
  const mayBeForeign = before === '%' || GIT_FORM.test(before + body) || isDoubled;
  if (parsed && mayBeForeign && NAME.test(body) && !isDeclared(body, place)) return undefined;
  const doubt = parsed
    ? isDoubled && messages.lookalikeHole(`{${written}}`, written)
    : doubtAbout(written, body, spacedName, place);
  if (doubt && !isEscaped) place.lowering.report(doubt, spanWithin(node, range.start, written.length));
  if (parsed) return { is: 'hole', ...range, ...parsed };
  return doubt && isEscaped ? { is: 'text', ...range } : undefined;
}

function parseHole(body: string): Omit<HoleToken, 'is' | 'start' | 'end'> | undefined {
  const words = body.split(':');
  const modifiers: string[] = [];
  while (words.length > 1 && MODIFIERS.includes(words[0] ?? '')) modifiers.push(...words.splice(0, 1));
  const [subject = '', ...rest] = words;
  if (rest.length === 0) return NAME.test(subject) ? { modifiers, subject } : undefined;
  const argument = rest.join(':');
  const fits = subject === 'env' ? /^\w+$/.test(argument) : WITH_ARGUMENT.includes(subject) && /^\S/.test(argument);
  return fits ? { modifiers, subject, argument } : undefined;
}
