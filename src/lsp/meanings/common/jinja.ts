import type { JinjaLibrary } from '../../../jinja/filters/index.ts';
import { statementNames } from '../../../jinja/syntax/statements.ts';
import { LETTERS, type Meaning, type Vocabulary } from './meaning.ts';

/** Every other statement has a body, which `endNAME` closes. */
const WITHOUT_BODY = ['include', 'import', 'from', 'extends'];

function tagNames(): string[] {
  const opening = [...statementNames(), 'raw'];
  const closing = opening.filter((name) => !WITHOUT_BODY.includes(name)).map((name) => `end${name}`);
  return [...opening, 'elif', 'else', ...closing];
}

/** Jinja's own words, which follow a `{%`, a `|` or an `is`. */
export function jinjaWords(before: string, { filters, tests }: JinjaLibrary): Vocabulary | undefined {
  const listed = (names: string[], type: string): Vocabulary => ({
    letter: LETTERS.identifier,
    meanings: names.filter((name) => /^\w+$/.test(name)).map((name) => ({ name, kind: 'function', type })),
  });
  if (/\{%[-+]?\s*\w*$/.test(before)) return listed(tagNames(), 'statement');
  if (/\|\s*\w*$/.test(before)) return listed(filters.names, 'filter');
  return /\bis\s+(?:not\s+)?\w*$/.test(before) ? listed(tests.names, 'test') : undefined;
}

/** What the `set` and `for` tags of this text have named. */
export const templateOwnNames = (before: string): Meaning[] =>
  [...before.matchAll(/\{%[-+]?\s*(set|for)\s+(\w+(?:\s*,\s*\w+)*)/g)].flatMap(([, tag, names = '']) =>
    names.split(/\s*,\s*/).map((name) => ({ name, kind: 'variable', about: `From a \`${tag}\` in this template.` })),
  );
