import { BUILTIN_NAMES } from '../../../runtime/program/expression.ts';
import { nearest } from '../../../runtime/values/nearest.ts';
import * as messages from '../../diagnostics/catalogue/templates.ts';
import type { Message } from '../../diagnostics/message.ts';
import { expressionEnd } from '../../expressions/parse.ts';
import { type ScalarNode, spanWithin } from '../../read/node.ts';
import { isDeclared, type Place } from '../context.ts';

/** A stretch of a template, by offsets into its text. */
export type Token = { start: number; end: number } & (
  | { is: 'text' }
  | { is: 'expression' }
  /** `modifiers` are outermost first. `argument` is the name after `env:`, or a date format. */
  | { is: 'hole'; modifiers: string[]; subject: string; argument?: string }
);

export type HoleToken = Extract<Token, { is: 'hole' }>;

const MODIFIERS = 'basename stem dir ext abspath uppercase lowercase trim base64 json words raw optional'.split(' ');

const WITH_ARGUMENT = ['env', 'now', 'strftime'];
export const NAME = /^[A-Za-z_][\w-]*$/;
const OPENING = /\$\{\{|\{([A-Za-z_][^{}\n]*)\}|\{\{ +([A-Za-z_][\w-]*) +\}\}/g;
const DOTTED = /^([A-Za-z_][\w-]*)(\.[A-Za-z_]\w*)+$/;
const DOTTED_BUILTINS: readonly string[] = BUILTIN_NAMES.filter(
  (name) => !['args', 'os', 'result', 'error'].includes(name),
);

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
  const mayBeForeign = (before !== '' && '%@^'.includes(before)) || isDoubled;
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

/** What to say about braces that are no placeholder, but were probably meant as one. */
function doubtAbout(written: string, body: string, spacedName: string | undefined, place: Place): Message | undefined {
  if (spacedName) return isDeclared(spacedName, place) ? messages.lookalikeHole(written, `{${spacedName}}`) : undefined;
  const root = DOTTED.exec(body)?.[1];
  if (root)
    return isDeclared(root, place) || DOTTED_BUILTINS.includes(root)
      ? messages.lookalikeHole(written, `\${{ ${body} }}`)
      : undefined;
  const words = body.split(':');
  const subject = words.pop() ?? '';
  const unknown = words.find((word) => !MODIFIERS.includes(word) && word !== 'env');
  if (!unknown || ![...words, subject].every((word) => NAME.test(word))) return undefined;
  const near = nearest(unknown, [...MODIFIERS, ...WITH_ARGUMENT]);
  // jq's `{name:value}` has this shape too, so it takes a sign that scc was meant.
  const isMeant =
    isDeclared(subject, place) || (near !== undefined && (unknown.length > 4 || unknown.toLowerCase() === near));
  return isMeant ? messages.unknownModifier(unknown, near) : undefined;
}
