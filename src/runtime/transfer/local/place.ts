import type { PayloadEntry } from '../../../files/payload.ts';
import { type FileSettings, folderMode } from '../basics/settings.ts';
import { withAcl } from './acl.ts';
import { LocalFile } from './local-file.ts';
import { makeFolder, makeLink, removeIfEmpty, setMode } from './local-tree.ts';

/** An entry of a fetch, and its path on this machine. */
export interface PlacedEntry {
  entry: PayloadEntry;
  path: string;
}

/** Makes the entries here. Nothing is replaced until `fill` has staged all the files. True if anything changed. */
export async function placeEntries(
  placed: PlacedEntry[],
  settings: FileSettings,
  fill: (files: LocalFile[]) => Promise<void>,
): Promise<boolean> {
  const ofType = (type: PayloadEntry['type']): PlacedEntry[] => placed.filter(({ entry }) => entry.type === type);
  const made: PlacedEntry[] = [];
  let files: LocalFile[] = [];
  let changed = false;
  try {
    for (const folder of ofType('folder')) {
      if (makeFolder(folder.path, folderMode(folder.entry.mode, settings))) made.unshift(folder);
    }
    files = ofType('file').map(({ entry, path }) => new LocalFile(entry, path));
    await fill(files);
    for (const file of withAcl(files.filter(({ existing, arrived }) => existing && arrived))) file.hasAcl = true;
    for (const file of files) changed = (await file.commit(settings.mode)) || changed;
  } catch (error) {
    for (const file of files) file.discard();
    for (const { path } of made) removeIfEmpty(path);
    throw error;
  }
  for (const file of files) file.discard();
  // Links come last, so that nothing is written through one.
  for (const { entry, path } of ofType('link')) changed = makeLink(path, entry.target ?? '') || changed;
  for (const { entry, path } of made) setMode(path, folderMode(entry.mode, settings));
  return changed || made.length > 0;
}
