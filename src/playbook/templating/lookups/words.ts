import { splitWords } from '../../../inventory/ansible/words.ts';
import { mistake } from '../../../jinja/errors.ts';
import type { LookupOptions } from './definition.ts';

/** The `name=value` words in a lookup's term. */
export function settingsIn(text: string, lookup: string, known: string[]): Record<string, string> {
  const words = splitWords(text.replaceAll('#', '\0')) ?? mistake(`a quote in this \`${lookup}\` is not closed`);
  return Object.fromEntries(
    words.map((word) => {
      const [, name = '', value = ''] = /^(\w+)=(.*)$/s.exec(word.text.replaceAll('\0', '#')) ?? [];
      if (!known.includes(name))
        mistake(`the lookup \`${lookup}\` has a word that it does not know`, `it takes ${known.join('=, ')}=`);
      return [name, value];
    }),
  );
}

/** A term such as `secrets/db length=8`, whose settings beat those that were given by name. */
export function termWithSettings(
  term: string,
  options: LookupOptions,
  lookup: string,
  known: string[],
): { subject: string; settings: LookupOptions } {
  const [subject = '', words = ''] = term.trim().split(/\s+(\w+=.*)/s);
  return { subject, settings: new Map([...options, ...Object.entries(settingsIn(words, lookup, known))]) };
}
