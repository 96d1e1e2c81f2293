import { splitWords } from '../../../inventory/ansible/words.ts';
import { mistake } from '../../../jinja/errors.ts';

/** The `name=value` words in a lookup's term. */
export function settingsIn(text: string, lookup: string, known: string[]): Record<string, string | undefined> {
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
