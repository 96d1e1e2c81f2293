import { counted } from '../compiler/diagnostics/counted.ts';
import { section, shortened } from './header.ts';
import type { Manifest } from './manifest.ts';

const LONGEST_LIST = 20;

/** What a build says of the files that a bundle carries, and of those that it does not. */
export function contentLines({ files, readAtRunTime }: Manifest): string[] {
  const embedded = files.filter(({ type }) => type !== 'folder').map(({ path, size }) => `${path} (${sized(size)})`);
  const later = readAtRunTime.map(({ path, why }) => `${path}: ${why}`);
  if (readAtRunTime.some(({ why }) => why.startsWith('it depends'))) {
    later.push('help: to carry a file instead, name it in the top-level `embed`, or give the input `choices`');
  }
  return [
    ...section('embedded:', shortened(embedded, LONGEST_LIST)),
    ...section('not embedded, read at run time:', later),
  ];
}

export function sized(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log10(bytes || 1) / 3));
  return power === 0 ? counted(bytes, 'byte') : `${(bytes / 1000 ** power).toFixed(1)} ${' kMG'[power]}B`;
}
