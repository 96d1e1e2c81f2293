import type { Expr } from '../../../../program/index.ts';
import { asJavaScriptRegex } from '../../../lower/regex.ts';
import { regexFault } from '../../../regex-fault.ts';
import { arrow, list, method, optionalMember, optionalMethod, regex } from '../../kit/expr.ts';
import { unsupported } from '../../kit/faults.ts';
import type { GoFunction } from '../scope.ts';
import { choice } from '../values/combine.ts';
import { isNegative } from '../values/compare.ts';
import { asNumber, asText } from '../values/convert.ts';
import { binary } from '../values/trees.ts';
import { constant, type GoValue, typed } from '../values/value.ts';

export const writtenText = (value: GoValue, what: string): string =>
  typeof value.constant === 'string'
    ? value.constant
    : unsupported(`${what} that is worked out during the run`, 'write it out in quotes');

function compiled(pattern: GoValue, moreFlags = ''): RegExp {
  const { pattern: source, flags } = asJavaScriptRegex(writtenText(pattern, 'regular expression'), moreFlags);
  const fault = regexFault(() => new RegExp(source, flags));
  return fault ? unsupported(`regular expression ${source}`, `mend it: ${fault}`) : new RegExp(source, flags);
}

export function goRegex(pattern: GoValue, moreFlags = ''): Expr {
  const { source, flags } = compiled(pattern, moreFlags);
  return regex(source, flags);
}

const search = (pattern: GoValue, value: GoValue): Expr =>
  method(asText(value), 'match', pattern.constant === undefined ? asText(pattern) : goRegex(pattern));

export const matches = (pattern: GoValue, value: GoValue): GoValue =>
  pattern.constant === undefined
    ? typed.boolean(binary(search(pattern, value), '!==', null))
    : typed.boolean(method(goRegex(pattern), 'test', asText(value)));

const orEmpty = (found: Expr): GoValue => typed.text(binary(found, '??', ''));

/** Group 1 where there is one, or else the whole match. */
export function firstGroup(pattern: GoValue, value: GoValue): GoValue {
  const match = search(pattern, value);
  if (pattern.constant === undefined) return orEmpty(method(optionalMethod(match, 'slice', 0, 2), 'at', -1));
  const { source, flags } = compiled(pattern);
  const hasGroup = (new RegExp(`${source}|`, flags).exec('')?.length ?? 0) > 1;
  return orEmpty(optionalMember(match, Number(hasGroup)));
}

const atMost = (texts: GoValue, count: GoValue): GoValue =>
  choice(isNegative(count), texts, typed.texts(method(texts, 'slice', 0, asNumber(count))));

/** Go writes a group as `$1`, `$name` or either in braces, and the whole match as `$0`. */
function replacement(value: GoValue): GoValue {
  if (typeof value.constant !== 'string') return asText(value);
  return constant(
    value.constant.replace(/\$(?:\$|\{(\w+)\}|(\d+|\w+))?/g, (_, braced?: string, group = braced) => {
      if (group === undefined) return '$$';
      return group === '0' ? '$&' : /^\d+$/.test(group) ? `$${group.padStart(2, '0')}` : `$<${group}>`;
    }),
  );
}

export const PATTERNS: Record<string, GoFunction> = {
  regexMatch: (_, pattern, value) => matches(pattern, value),
  regexFind: (_, pattern, value) => orEmpty(optionalMember(search(pattern, value), 0)),
  regexFindAll: (_, pattern, value, count = constant(-1)) => {
    const [text, limit] = value.kind === 'number' && count.kind !== 'number' ? [count, value] : [value, count];
    return atMost(typed.texts(binary(method(asText(text), 'match', goRegex(pattern, 'g')), '??', list([]))), limit);
  },
  regexReplaceAll: (_, pattern, value, by) =>
    typed.text(method(asText(value), 'replace', goRegex(pattern, 'g'), replacement(by))),
  regexReplaceAllLiteral: (_, pattern, value, by) =>
    typed.text(method(asText(value), 'replace', goRegex(pattern, 'g'), arrow([], asText(by)))),
  regexSplit: (_, pattern, value, count) =>
    Number(count.constant) < 0
      ? typed.texts(method(asText(value), 'split', goRegex(pattern)))
      : unsupported('`regexSplit` with a limit', 'give -1, and take the parts with `index`'),
};
