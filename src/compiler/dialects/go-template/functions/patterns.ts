import { asJavaScriptRegex } from '../../../lower/regex.ts';
import { unsupported } from '../../kit/faults.ts';
import type { Builtin } from '../scope.ts';
import { type Code, choice, constant, js } from '../values/code.ts';
import { asNumber, asText, isNegative } from '../values/convert.ts';

export const writtenText = (code: Code, what: string): string =>
  typeof code.constant === 'string'
    ? code.constant
    : unsupported(`${what} that is worked out during the run`, 'write it out in quotes');

function compiled(pattern: Code, moreFlags = ''): RegExp {
  const { pattern: source, flags } = asJavaScriptRegex(writtenText(pattern, 'regular expression'), moreFlags);
  try {
    return new RegExp(source, flags);
  } catch (error) {
    return unsupported(
      `regular expression ${source}`,
      `mend it: ${(error as Error).message.split(': ').at(-1)?.toLowerCase()}`,
    );
  }
}

export const regex = (pattern: Code, flags = ''): Code => ({ kind: 'any', js: String(compiled(pattern, flags)) });

const search = (pattern: Code, code: Code): Code =>
  js.any`${asText(code)}.match(${pattern.constant === undefined ? asText(pattern) : regex(pattern)})`;

export const matches = (pattern: Code, code: Code): Code =>
  pattern.constant === undefined
    ? js.boolean`${search(pattern, code)} !== null`
    : js.boolean`${regex(pattern)}.test(${asText(code)})`;

/** Group 1 where there is one, or else the whole match. */
export function firstGroup(pattern: Code, code: Code): Code {
  if (pattern.constant === undefined) return js.text`${search(pattern, code)}?.slice(0, 2).at(-1) ?? ""`;
  const { source, flags } = compiled(pattern);
  const hasGroup = (new RegExp(`${source}|`, flags).exec('')?.length ?? 0) > 1;
  return js.text`${search(pattern, code)}?.[${constant(Number(hasGroup))}] ?? ""`;
}

const atMost = (list: Code, count: Code): Code =>
  choice(isNegative(count), list, js.texts`${list}.slice(0, ${asNumber(count)})`);

/** Go writes a group as `$1`, `$name` or either in braces, and the whole match as `$0`. */
function replacement(code: Code): Code {
  if (typeof code.constant !== 'string') return asText(code);
  return constant(
    code.constant.replace(/\$(?:\$|\{(\w+)\}|(\d+|\w+))?/g, (_, braced?: string, group = braced) => {
      if (group === undefined) return '$$';
      return group === '0' ? '$&' : /^\d+$/.test(group) ? `$${group.padStart(2, '0')}` : `$<${group}>`;
    }),
  );
}

export const PATTERNS: Record<string, Builtin> = {
  regexMatch: (_, pattern, code) => matches(pattern, code),
  regexFind: (_, pattern, code) => js.text`${search(pattern, code)}?.[0] ?? ""`,
  regexFindAll: (_, pattern, code, count = constant(-1)) => {
    const [text, limit] = code.kind === 'number' && count.kind !== 'number' ? [count, code] : [code, count];
    return atMost(js.texts`${asText(text)}.match(${regex(pattern, 'g')}) ?? []`, limit);
  },
  regexReplaceAll: (_, pattern, code, by) =>
    js.text`${asText(code)}.replace(${regex(pattern, 'g')}, ${replacement(by)})`,
  regexReplaceAllLiteral: (_, pattern, code, by) =>
    js.text`${asText(code)}.replace(${regex(pattern, 'g')}, () => ${asText(by)})`,
  regexSplit: (_, pattern, code, count) =>
    Number(count.constant) < 0
      ? js.texts`${asText(code)}.split(${regex(pattern)})`
      : unsupported('`regexSplit` with a limit', 'give -1, and take the parts with `index`'),
};
