import { endsInQuotes } from '../../position/holes.ts';
import { LETTERS, type Meaning, type Vocabulary } from './meaning.ts';

/** Only a plain name can follow a dot. Any other, such as `a b`, goes in `["…"]`, where no method does. */
export function fieldVocabulary(code: string, members: Meaning[]): Vocabulary {
  if (endsInQuotes(code)) return { letter: /[^"'\n]/, meanings: members.filter(({ kind }) => kind !== 'function') };
  return { letter: LETTERS.identifier, meanings: members.filter(({ name }) => /^[A-Za-z_]\w*$/.test(name)) };
}
