import { asJavaScriptRegex } from '../../../lower/regex.ts';
import type { Builtin } from '../scope.ts';
import { type Code, constant, js } from '../values/code.ts';
import { asNumber, asText } from '../values/convert.ts';
import { refuse } from '../values/term.ts';

export const writtenText = (code: Code, what: string): string =>
  typeof code.constant === 'string'
    ? code.constant
    : refuse(`${what} that is worked out during the run`, 'write it out in quotes');

function compiled(pattern: Code, moreFlags = ''): RegExp {
  const { pattern: source, flags } = asJavaScriptRegex(writtenText(pattern, 'regular expression'), moreFlags);
  try {
    return new RegExp(source, flags);
  } catch (error) {
    return refuse(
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
  Number(count.constant) < 0 ? list : js.texts`${list}.slice(0, ${asNumber(count)})`;

/** Go writes a group as `${1}` or `${name}`. */
const replacement = (code: Code): Code =>
  typeof code.constant === 'string'
    ? constant(
        code.constant.replace(/\$\{(\w+)\}/g, (_, group: string) =>
          group === '0' ? '$&' : /^\d+$/.test(group) ? `$${group.padStart(2, '0')}` : `$<${group}>`,
        ),
      )
    : asText(code);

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
      : refuse('`regexSplit` with a limit', 'give -1, and take the parts with `index`'),
};
