// Reads the templates and expressions that stand in a playbook's values. Each is read once, however many hosts use it.
import { parse } from '../../jinja/syntax/parser.ts';
import { readHeader } from '../../jinja/syntax/settings.ts';
import { parseTemplate } from '../../jinja/syntax/template.ts';
import type { JinjaPart, JinjaTree } from '../../jinja/syntax/tree.ts';
import { allParts } from '../../jinja/syntax/walk.ts';

const MOST_KEPT = 20_000;

function remembering<Result>(read: (text: string) => Result): (text: string) => Result {
  const kept = new Map<string, Result>();
  return (text) => {
    if (kept.size > MOST_KEPT) kept.clear();
    const result = kept.get(text) ?? read(text);
    kept.set(text, result);
    return result;
  };
}

/** Jinja drops the last newline of every template. */
function partsOf(text: string): JinjaPart[] {
  const { syntax, start } = readHeader(text);
  return parseTemplate(text.replace(/\n$/, ''), syntax, start);
}

/** In a value, unlike in a file or a condition, a backslash between `{{` and `}}` is only a backslash. */
function withPlainBackslashes(text: string): string {
  const tags = allParts(partsOf(text)).filter(({ is, start }) => is === 'output' && text.startsWith('{{', start));
  return tags
    .sort((a, b) => b.start - a.start)
    .reduce((whole, { start, length }) => {
      const end = start + length;
      return whole.slice(0, start) + whole.slice(start, end).replaceAll('\\', '\\\\') + whole.slice(end);
    }, text);
}

export const parseValueTemplate = remembering((text) =>
  partsOf(text.includes('\\') ? withPlainBackslashes(text) : text),
);

export const parseCondition = remembering((text): JinjaTree => parse(text, 'jinja'));
