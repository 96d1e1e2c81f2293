import type { JinjaLibrary } from '../../../jinja/filters/index.ts';
import { LETTERS, type Meaning, type Vocabulary } from './meaning.ts';

/** After a `|` or an `is`. `code` is what the tag holds before the cursor. */
export function filtersOrTests(code: string, { filters, tests }: JinjaLibrary): Vocabulary | undefined {
  const listed = (names: string[], type: string): Vocabulary => ({
    letter: LETTERS.identifier,
    meanings: names.filter((name) => /^\w+$/.test(name)).map((name) => ({ name, kind: 'function', type })),
  });
  if (/\|\s*\w*$/.test(code)) return listed(filters.names, 'filter');
  return /\bis\s+(?:not\s+)?\w*$/.test(code) ? listed(tests.names, 'test') : undefined;
}

/** What the `set` and `for` tags of this text have named. */
export const templateOwnNames = (before: string): Meaning[] =>
  [...before.matchAll(/\{%[-+]?\s*(set|for)\s+(\w+(?:\s*,\s*\w+)*)/g)].flatMap(([, tag, names = '']) =>
    names.split(/\s*,\s*/).map((name) => ({ name, kind: 'variable', about: `From a \`${tag}\` in this template.` })),
  );
