// The files of tasks and the roles that a name may mean.
import { posix } from 'node:path';
import { entriesOf, type ScalarNode } from '../../../files/documents/node.ts';
import { moduleNamed, shortModuleName } from '../../../playbook/modules/index.ts';
import { rolePlaces, taskFilePlaces } from '../../../playbook/search.ts';
import type { Span } from '../../../program/index.ts';
import type { PlayFinding } from '../findings.ts';
import { notFound } from './local-files.ts';
import { fitsAnything, isFixed, isStrayMatch, pathsFitting, placesFor } from './matching.ts';
import { type NameGuesser, type NamePattern, WILDCARD } from './names.ts';
import type { Reach } from './reach.ts';
import type { PlaySurvey } from './survey.ts';

export interface NameMeanings {
  /** It is the same in every run. */
  isKnown: boolean;
  /** With whether nothing but a wildcard leads to it. */
  paths: Map<string, { isGuess: boolean }>;
  /** Why there is no path, if that is a fault. */
  missing?: PlayFinding;
}

const isOneName = (patterns: NamePattern[]): boolean => patterns.length === 1 && patterns.every(isFixed);

/** Gathers the paths of each pattern. Of those of a fixed one, only the first counts. */
function meaningsOf(patterns: NamePattern[], pathsOf: (pattern: NamePattern) => string[]): NameMeanings {
  const paths: NameMeanings['paths'] = new Map();
  for (const pattern of patterns)
    for (const path of pathsOf(pattern).slice(0, isFixed(pattern) ? 1 : undefined))
      if (paths.get(path)?.isGuess !== false) paths.set(path, { isGuess: fitsAnything(pattern) });
  return { isKnown: isOneName(patterns), paths };
}

export function taskFilesMeant(survey: PlaySurvey, name: ScalarNode, guesser: NameGuesser, reach: Reach): NameMeanings {
  const { folders } = survey;
  const patterns = guesser.ofScalar(name, reach);
  const placesOf = (pattern: NamePattern): string[] =>
    pattern.base === undefined && pattern.text.startsWith('/') && isOneName(patterns)
      ? [pattern.text]
      : placesFor(pattern, (text) => [
          ...taskFilePlaces(text, reach),
          // `first_found` also looks there.
          ...(isOneName(patterns) ? [] : [posix.join(reach.playFolder, 'tasks', text)]),
        ]);
  const meanings = meaningsOf(patterns, (pattern) =>
    placesOf(pattern)
      .flatMap((place) => pathsFitting(place, folders, reach.playFolder))
      .filter(
        (path) =>
          folders.isFile(path) && (isOneName(patterns) || mayHoldTasks(survey, path, pattern, name.span, reach)),
      ),
  );
  const [only] = patterns;
  if (meanings.paths.size > 0 || !only || patterns.some(fitsAnything)) return meanings;
  return { ...meanings, missing: notFound(folders, 'file of tasks', name.text, placesOf(only), name.span) };
}

/** The folders of a role that hold no tasks of its own. */
const NO_TASKS = /^(?:defaults|files|handlers|meta|molecule|templates|tests?|vars|\..*)\//;

function mayHoldTasks(survey: PlaySurvey, path: string, pattern: NamePattern, at: Span, { role }: Reach): boolean {
  if (!isFixed(pattern) && !/\.(?:ya?ml|json)$/.test(path)) return false;
  if (isStrayMatch(path, pattern, role)) return false;
  if (fitsAnything(pattern) && role !== undefined && NO_TASKS.test(posix.relative(`/${role}`, `/${path}`)))
    return false;
  if (/(?:^|\/)tasks\//.test(path)) return true;
  const { content } = survey.library.tasks(path, false, at).file;
  if (!content) return !fitsAnything(pattern) && /\.ya?ml$/.test(path);
  const keys = (content.kind === 'list' ? content.items : []).flatMap((item) =>
    item.kind === 'table' ? entriesOf(item).map(({ key }) => shortModuleName(key)) : [],
  );
  if (keys.includes('hosts') || keys.includes('import_playbook')) return false;
  const isOfTask = (key: string): boolean =>
    moduleNamed(key) !== undefined || /^(?:block|include|\w*action)$|\./.test(key);
  return content.kind === 'list' && (!fitsAnything(pattern) || keys.some(isOfTask));
}

const ROLE_PARTS = ['tasks', 'meta', 'defaults', 'vars', 'handlers'];

export function rolesMeant(survey: PlaySurvey, name: ScalarNode, guesser: NameGuesser, reach: Reach): NameMeanings {
  const { folders, playbook } = survey;
  const patterns = guesser.ofScalar(name, reach);
  const placesOf = (pattern: NamePattern): string[] =>
    pattern.base === undefined && pattern.text.startsWith('/') && isOneName(patterns)
      ? [posix.join(folders.adopt(posix.dirname(pattern.text)), posix.basename(pattern.text))]
      : placesFor(pattern, (text) => rolePlaces(text, reach, playbook, reach.collections));
  const isRole = (folder: string): boolean => ROLE_PARTS.some((part) => folders.isFolder(`${folder}/${part}`));
  const meanings = meaningsOf(patterns, (pattern) =>
    placesOf(pattern).flatMap((place) => {
      if (!place.includes(WILDCARD))
        return (isOneName(patterns) ? folders.isFolder(place) : isRole(place)) ? [place] : [];
      // A name that could be any does not bring in every role that this machine has installed.
      if (fitsAnything(pattern) && folders.isInstalled(place)) return [];
      return pathsFitting(place, folders).filter(isRole);
    }),
  );
  const [only] = patterns;
  if (meanings.paths.size > 0 || !only || patterns.some(fitsAnything)) return meanings;
  const missing = notFound(folders, 'role', name.text, placesOf(only), name.span);
  if (missing.message.help?.startsWith('did you mean')) return { ...meanings, missing };
  const help = `${missing.message.help}${hintOfCollections(name.text, reach.collections)}`;
  return { ...meanings, missing: { ...missing, message: { ...missing.message, help } } };
}

function hintOfCollections(role: string, listed: string[]): string {
  const [, collection] = /^(\w+\.\w+)\.\w+$/.exec(role) ?? [];
  if (collection)
    return `\nas a role of the collection ${collection}, it must be in \`collections\` beside the playbook or in \`collections_path\``;
  if (listed.length > 0) return `\nit is in none of the collections ${listed.join(', ')} either`;
  return "\na collection's role needs its whole name, NAMESPACE.COLLECTION.ROLE, or the keyword `collections`";
}
