// The files and folders that a pattern of a name fits.
import { posix } from 'node:path';
import type { PlayFolders } from '../folders.ts';
import { type NamePattern, WILDCARD } from './names.ts';

export const isFixed = ({ text }: NamePattern): boolean => !text.includes(WILDCARD);

/** It says nothing of the name. */
export const fitsAnything = ({ text }: NamePattern): boolean => /^[\0/]*\0[\0/]*$/.test(text);

/** At the top of a role: what only serves to test it or to publish it. */
export const NOT_FOR_A_RUN = /^(?:\..*|molecule|tests?|venv|node_modules)$/;

/** Whether only a wildcard has led to such a part of the role, as `{{ system }}.yml` leads to `.github/test.yml`. */
export function isStrayMatch(path: string, pattern: NamePattern, role: string | undefined): boolean {
  if (role === undefined || isFixed(pattern) || !path.startsWith(`${role}/`)) return false;
  const [top = ''] = path.slice(role.length + 1).split('/');
  return NOT_FOR_A_RUN.test(top) && !pattern.text.split('/').includes(top);
}

const stepsUp = (path: string): number => path.split('/').filter((name) => name === '..').length;

/** Whether a folder is this one, or holds it. */
export function isAtOrAbove(given: string, inner: string): boolean {
  const folder = given.replace(/\/$/, '');
  return (
    `${inner}/`.startsWith(`${folder}/`) || (/^\.\.?(?:\/\.\.)*$/.test(folder) && stepsUp(folder) >= stepsUp(inner))
  );
}

/** The paths, still with their wildcards, that a pattern stands for. `placesOf` says where a relative name is looked for. */
export function placesFor({ base, text }: NamePattern, placesOf: (name: string) => string[]): string[] {
  const name = text.trim();
  if (base !== undefined) return [posix.join(base + name).replace(/(?<=.)\/$/, '')];
  return name === '' || /^[/~]|\n/.test(name) ? [] : placesOf(name);
}

/**
 * In a folder of a role, or one that the name spells out, a wildcard stands for subfolders too. Beside the playbook,
 * where anything may lie, it stands for a part of one name, as it does with no `playFolder`.
 */
export function pathsFitting(place: string, folders: PlayFolders, playFolder?: string): string[] {
  if (!place.includes(WILDCARD)) return folders.entry(place) ? [place] : [];
  const start = posix.dirname(place.slice(0, place.indexOf(WILDCARD) + 1));
  const isShallow = playFolder === undefined || isAtOrAbove(start, playFolder);
  const depth = isShallow ? posix.relative(`/${start}`, `/${place}`).split('/').length : Infinity;
  const pieces = place.split(WILDCARD);
  const segments = place.split('/').length;
  return folders
    .pathsBelow(start, depth)
    .filter((path) => fits(path, pieces) && (!isShallow || path.split('/').length === segments));
}

function fits(path: string, [first = '', ...rest]: string[]): boolean {
  if (!path.startsWith(first)) return false;
  const last = rest.pop() ?? '';
  let position = first.length;
  for (const piece of rest) {
    const index = path.indexOf(piece, position);
    if (index < 0) return false;
    position = index + piece.length;
  }
  return path.length - last.length >= position && path.endsWith(last);
}
