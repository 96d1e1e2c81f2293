import { resolve } from 'node:path';
import { expandHome } from '../../files/home.ts';
import { RunError } from '../../values/errors.ts';
import { optionWords } from '../modules/words.ts';
import { mergedLayers, type VariableFiles, type WrittenLayer } from './files.ts';

/** Each `-e` is `@FILE`, a table in YAML or JSON, or `name=value` words, whose values are text. */
export function readExtraVariables(given: string[], files: VariableFiles, cwd: string): WrittenLayer {
  return mergedLayers(
    given.map((text): WrittenLayer => {
      if (text.startsWith('@')) return files.read(resolve(cwd, expandHome(text.slice(1))));
      if (/^[[{]/.test(text)) return files.parse(text, '-e');
      const { words, freeForm } = optionWords('-e', text);
      // The text is not shown, since it may be the rest of a password.
      if (freeForm?.trim())
        throw new RunError(
          '-e has a word that is no name=value',
          `put quotes around a value with spaces, as in -e 'name="a b"', and @ before a file's name`,
        );
      return new Map(words.map(({ key, value }) => [key, { data: value }]));
    }),
  );
}
