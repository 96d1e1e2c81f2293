// Python's regexes, for the modules that search and edit text.
import { JinjaError } from '../../../../jinja/errors.ts';
import { regexOf, regexReplace } from '../../../../jinja/library/regex.ts';
import { RunError } from '../../../../values/errors.ts';

const LEADING_FLAGS = /^\(\?([a-zL]+)\)/;

function explained<Result>(option: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof JinjaError
      ? new RunError(`\`${option}\`: ${error.sentence}`, error.help || undefined)
      : error;
  }
}

/** `flags` are Python's, which join those that the pattern starts with, and `mode` is JavaScript's. */
export function patternOf(option: string, pattern: string, flags = '', mode = ''): RegExp {
  const all = flags + (LEADING_FLAGS.exec(pattern)?.[1] ?? '');
  return explained(option, () => regexOf(`${all && `(?${all})`}${pattern.replace(LEADING_FLAGS, '')}`, mode));
}

/** The pattern has the mode `g`. */
export const replaceAll = (option: string, text: string, pattern: RegExp, replacement: string): string =>
  explained(option, () => regexReplace(text, pattern, replacement, 0n));

/** The replacement alone, with the groups of the first match filled in. */
export function expandMatch(option: string, text: string, pattern: RegExp, replacement: string): string {
  const { index = 0, 0: matched = '' } = pattern.exec(text) ?? {};
  const everywhere = new RegExp(pattern, `${pattern.flags}g`);
  const replaced = explained(option, () => regexReplace(text, everywhere, replacement, 1n));
  return replaced.slice(index, replaced.length - (text.length - index - matched.length));
}

/** Each with its \n, which the last may lack. */
export const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

export const withoutEnd = (line: string): string => line.replace(/[\r\n]+$/, '');
