import { type ScalarNode, spanWithin, type TemplatePart } from '../../../files/documents/node.ts';
import * as messages from '../../diagnostics/catalogue/templates.ts';
import { expressionEnd } from '../../expressions/end.ts';
import { NAME, OPENING, parsePlaceholder } from '../../expressions/placeholders.ts';
import type { Place } from '../context.ts';
import { isDeclared } from '../imported-names.ts';
import { doubtAbout } from './lookalikes.ts';
import { stretchesOf, warnOfJinja } from './unfilled.ts';

const GIT_FORM = /^(@(u|upstream|push|now|today|yesterday|noon|midnight)|\^(commit|tree|blob|tag|object))$/i;

/** Finds the placeholders; every other brace is text. With `expressionsOnly`, as in a template file, only `${{ }}` counts. */
export function tokenize(node: ScalarNode, place: Place, expressionsOnly = false): TemplatePart[] {
  const tokens = node.parts ?? scan(node, place, expressionsOnly);
  if (/\{[{%]/.test(node.text)) warnOfJinja(stretchesOf(node, tokens), place, expressionsOnly);
  return tokens;
}

function scan(node: ScalarNode, place: Place, expressionsOnly: boolean): TemplatePart[] {
  const { text } = node;
  const tokens: TemplatePart[] = [];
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

function expressionAt(node: ScalarNode, start: number, isEscaped: boolean, { lowering }: Place): TemplatePart {
  if (isEscaped) return { is: 'text', start, end: start };
  const closing = expressionEnd(node.text, start + 3);
  if (closing >= 0) return { is: 'expression', start, end: closing + 2 };
  lowering.report(messages.unclosedExpression(), spanWithin(node, start, 3));
  return { is: 'text', start, end: node.text.length };
}

function holeAt(node: ScalarNode, match: RegExpExecArray, isEscaped: boolean, place: Place): TemplatePart | undefined {
  const [written, body = '', spacedName] = match;
  const range = { start: match.index, end: match.index + written.length };
  const before = node.text[range.start - 1] ?? '';
  if (before === '$') return undefined;
  const parsed = parsePlaceholder(body);
  const isDoubled = before === '{' && node.text[range.end] === '}';
  // `%{http_code}`, `@{u}`, `^{commit}` and `{{end}}` belong to other programs, unless the name is ours.
  const mayBeForeign = before === '%' || GIT_FORM.test(before + body) || isDoubled;
  if (parsed && mayBeForeign && NAME.test(body) && !isDeclared(body, node.span, place)) return undefined;
  const doubt = parsed
    ? isDoubled && messages.lookalikeHole(`{${written}}`, written)
    : doubtAbout(written, body, spacedName, node.span, place);
  if (doubt && !isEscaped) place.lowering.report(doubt, spanWithin(node, range.start, written.length));
  if (parsed) return { ...range, ...parsed };
  return doubt && isEscaped ? { is: 'text', ...range } : undefined;
}
