// Roles, handlers and files, which are looked for where the compiler looks.
import { posix } from 'node:path';
import { nodeNamed } from '../../../compiler/playbook/read/written.ts';
import { searchedFolders } from '../../../compiler/playbook/survey/local-files.ts';
import { scalarsIn } from '../../../files/documents/node.ts';
import { roleFilePlaces, rolePlaces, taskFilePlaces } from '../../../playbook/search.ts';
import { LETTERS, type Meaning, startOfFile, type Vocabulary } from '../common/meaning.ts';
import { pathVocabulary } from '../common/paths.ts';
import type { PlayAnswer } from './inquiry.ts';

/** The first of these that a role has is where its definition leads. */
const ROLE_PARTS = ['tasks', 'meta', 'defaults', 'vars', 'handlers'];

/** `written` may be a path or a collection's role, which no folder lists. */
export function roleNames(written: string, answer: PlayAnswer): Vocabulary {
  const { folders, playbook } = answer.survey;
  const listed = rolePlaces('.', answer.from, playbook).flatMap((folder) => folders.namesIn(folder));
  const meanings = [...new Set([...listed, written])].flatMap((name): Meaning | [] => {
    const folder = roleFolder(name, answer);
    const main = folder && ROLE_PARTS.flatMap((part) => roleFilePlaces(folder, part)).find(folders.isFile);
    return main ? { name, kind: 'task', type: 'role', places: [answer.onDisk(startOfFile(main))] } : [];
  });
  return { letter: LETTERS.any, meanings, fold: (name) => name };
}

const roleFolder = (name: string, { survey, from }: PlayAnswer): string | undefined =>
  name ? rolePlaces(name, from, survey.playbook).find(survey.folders.isFolder) : undefined;

/** For `tasks_from` and its like, which may leave the extension out. */
export function filesOfRole(role: string, part: string, before: string, answer: PlayAnswer): Vocabulary {
  const folder = roleFolder(role, answer);
  const folders = folder === undefined ? [] : [answer.survey.folders.onDisk(posix.join(folder, part))];
  return { ...pathVocabulary(before, folders), fold: (name) => name.replace(/\.(?:ya?ml|json)$/, '') };
}

export function handlerNames({ survey, onDisk }: PlayAnswer): Vocabulary {
  const byName = new Map<string, Meaning>();
  for (const { name, keywords, at } of survey.handlers) {
    const topics = scalarsIn(nodeNamed(keywords, 'listen')).map(({ text }) => text);
    for (const each of [...(name === undefined ? [] : [name]), ...topics]) {
      const places = [...(byName.get(each)?.places ?? []), onDisk(at)];
      byName.set(each, { name: each, kind: 'task', type: each === name ? 'handler' : 'topic of handlers', places });
    }
  }
  // A role's name may stand before its handler's.
  return { letter: LETTERS.any, meanings: [...byName.values()], fold: (name) => name.replace(/^\S+ : /, '') };
}

export const taskFiles = (before: string, isImport: boolean, { survey, from }: PlayAnswer): Vocabulary =>
  pathVocabulary(
    before,
    taskFilePlaces('.', { ...from, isImport }).map((folder) => survey.folders.onDisk(folder)),
  );

/** `kind` is the folder of a role in which such a file is kept. */
export const localFiles = (before: string, kind: string, { survey, from }: PlayAnswer): Vocabulary =>
  pathVocabulary(
    before,
    searchedFolders({ kinds: [kind] }, { ...from, outerRoles: [] }).map((folder) => survey.folders.onDisk(folder)),
  );
