import { resolve } from 'node:path';
import { expandHome } from '../../../files/home.ts';
import { isFolder } from '../../../files/is-folder.ts';
import { entriesIn } from '../../workspace/listing.ts';
import { LETTERS, type Meaning, startOfFile, type Vocabulary } from './meaning.ts';

/** The next part of a path that starts with `before`. Of `folders`, the first that has a name wins. */
export function pathVocabulary(before: string, folders: string[]): Vocabulary {
  const written = expandHome(before.slice(0, before.lastIndexOf('/') + 1));
  const meanings = folders.flatMap((folder) =>
    entriesIn(resolve(folder, written)).map(({ name }): Meaning => {
      const [path, isHidden] = [resolve(folder, written, name), name.startsWith('.')];
      return isFolder(path)
        ? { name, kind: 'folder', suffix: '/', isHidden }
        : { name, kind: 'file', places: [startOfFile(path)], isHidden };
    }),
  );
  return { letter: LETTERS.fileName, meanings, fold: (name) => name };
}
