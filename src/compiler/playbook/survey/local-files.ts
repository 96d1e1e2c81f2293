// The files on this machine that a task names: found, made to travel, or reported as missing.
import { posix } from 'node:path';
import type { Span } from '../../../program/index.ts';
import { missingPlayFile } from '../../diagnostics/catalogue/playbooks.ts';
import type { PlayFinding } from '../findings.ts';
import type { PlayFolders } from '../folders.ts';
import { fitsAnything, isAtOrAbove, isFixed, isStrayMatch, pathsFitting, placesFor } from './matching.ts';
import type { NamePattern } from './names.ts';
import type { Reach } from './reach.ts';
import type { PlaySurvey } from './survey.ts';

export interface LocalName {
  /** The folders of a role or a playbook in which such a file is kept. */
  kinds: string[];
  patterns: NamePattern[];
  at: Span;
  /** Searched first. */
  folders?: string[];
  /** The task goes on without it. */
  mayBeMissing?: boolean;
}

const NOUNS: Record<string, string> = { templates: 'template', vars: 'file of variables' };

export function searchedFolders(
  { kinds, folders = [] }: Pick<LocalName, 'kinds' | 'folders'>,
  { role, outerRoles, files, playFolder }: Pick<Reach, 'role' | 'outerRoles' | 'files' | 'playFolder'>,
): string[] {
  const owners = [
    ...(role === undefined ? [] : [role]),
    ...outerRoles,
    ...files.slice(0, 1).map(posix.dirname),
    playFolder,
  ];
  return [
    ...new Set([...folders, ...owners.flatMap((owner) => [...kinds.map((kind) => posix.join(owner, kind)), owner])]),
  ];
}

/** Gives every path that the name may mean. */
export function findLocalFiles(survey: PlaySurvey, name: LocalName, reach: Reach): string[] {
  const { folders, wanted } = survey;
  const searched = searchedFolders(name, reach);
  if (name.mayBeMissing && name.kinds.length > 0) wanted.isSearched = true;
  const placesOf = (text: string): string[] => searched.map((folder) => posix.join(folder, text).replace(/\/$/, ''));
  const isSpelledOut = name.patterns.length === 1 && name.patterns.every(isFixed);
  const found = name.patterns.flatMap((pattern) => {
    if (isSpelledOut && pattern.base === undefined && /^[/~]/.test(pattern.text)) wanted.outside.add(pattern.text);
    if (fitsAnything(pattern)) return [];
    const fitting = placesFor(pattern, placesOf)
      .flatMap((place) => pathsFitting(place, folders, reach.playFolder))
      .filter((path) => !isStrayMatch(path, pattern, reach.role));
    const paths = (isFixed(pattern) ? fitting.slice(0, 1) : fitting).filter(
      (path) => !isAtOrAbove(path, reach.playFolder) || isSpelledOut || (pattern.base && !pattern.isOverridden),
    );
    for (const path of paths) wanted.add(path, isFixed(pattern) ? 'named' : 'fits', name.at);
    if (name.kinds.length > 0) for (const path of paths) wanted.sources.add(path);
    return paths;
  });
  const [only] = name.patterns;
  const places = isSpelledOut && only ? placesFor(only, placesOf) : [];
  if (found.length === 0 && places.length > 0 && !name.mayBeMissing && !reach.isGuess) {
    const isSure = reach.isSure && !reach.isExcused && !survey.hasWorkedLocally;
    const shown = only?.base === undefined ? `${only?.text}` : folders.shown(`${places[0]}`);
    survey.findings.add(notFound(folders, NOUNS[name.kinds[0] ?? ''] ?? 'file', shown, places, name.at), isSure);
  }
  return [...new Set(found)];
}

/** What earlier runs have fetched into the playbook's folder is the hosts' own, and must not travel to others. */
export function noteFetched({ folders, wanted }: PlaySurvey, destinations: NamePattern[], { playFolder }: Reach): void {
  const places = destinations.filter((pattern) => !fitsAnything(pattern)).flatMap((each) => placesFor(each, () => []));
  for (const path of places.flatMap((place) => pathsFitting(place, folders, playFolder)))
    if (!isAtOrAbove(path, playFolder)) wanted.fetched.add(path);
}

export function notFound(folders: PlayFolders, noun: string, name: string, places: string[], at: Span): PlayFinding {
  const around = [...new Set(places.map((place) => posix.dirname(place)))];
  const worthShowing = around.filter((folder, index) => index === 0 || folders.isFolder(folder));
  const shown = worthShowing.map((folder) => `${folders.shown(folder)}/`);
  return {
    message: missingPlayFile(
      noun,
      name,
      shown,
      around.flatMap((folder) => folders.namesIn(folder)),
    ),
    at,
  };
}
