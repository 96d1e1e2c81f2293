import { posix } from 'node:path';
import type { SourceEntry } from '../../../files/source.ts';
import { bytesOf } from '../../../values/bytes.ts';
import { SET_OWNER } from '../../far-side/transfer/get.ts';
import { layOut } from '../layout.ts';
import { below, namesFolder } from '../paths.ts';
import { folderMode, ownerOf } from '../settings.ts';
import { localSide, runScript, type Side } from '../side.ts';
import { claim } from './claims.ts';
import { listRemote } from './listing.ts';
import { LocalFile } from './local-file.ts';
import { makeFolder, makeLink, realDestination, removeIfEmpty, setFolderMode } from './local-tree.ts';
import type { Origin } from './origin.ts';

export interface Download {
  source: string;
  destination: string;
  exclude: string[];
}

/** An entry, and its place on this machine. */
interface Placed {
  entry: SourceEntry;
  path: string;
}

/** Fetches a file, folder or glob. Nothing is replaced until all has arrived. True if anything changed. */
export async function fetchFiles(
  side: Side,
  origin: Origin,
  { source, destination, exclude }: Download,
): Promise<boolean> {
  const { context } = side;
  const listing = await listRemote(side, origin, source, exclude);
  const local = context.localPath(destination).replace(/\/?$/, namesFolder(destination) ? '/' : '');
  const layout = layOut(listing, local);
  // Only a link that the destination itself names is followed.
  const root = realDestination(layout.path, layout.path === local);
  const entries = 'file' in layout ? [layout.file] : layout.entries;
  const placed = entries.map((entry) => ({ entry, path: below(root, entry.path) }));
  const host = context.host ?? side.machine.target.name;
  claim(
    context,
    host,
    placed.filter(({ entry }) => entry.type !== 'folder').map(({ path }) => path),
  );

  const madeRoot = listing.isGlob && makeFolder(root, 0o777);
  const changed = await place(
    side,
    placed,
    (files) => origin.receive(listing.folder, files, source),
    posix.basename(source),
  );
  return (await setOwner(side, placed, destination)) || changed || madeRoot;
}

async function place(
  side: Side,
  placed: Placed[],
  fill: (files: LocalFile[]) => Promise<void>,
  name: string,
): Promise<boolean> {
  const ofType = (type: SourceEntry['type']): Placed[] => placed.filter(({ entry }) => entry.type === type);
  const made: Placed[] = [];
  let files: LocalFile[] = [];
  let changed = false;
  try {
    for (const folder of ofType('folder')) {
      if (makeFolder(folder.path, folderMode(folder.entry.mode, side.settings))) made.unshift(folder);
    }
    files = ofType('file').map(({ entry, path }) => new LocalFile(entry, entry.path || name, path));
    await fill(files);
    for (const file of files) changed = (await file.commit(side.settings.mode)) || changed;
  } catch (error) {
    for (const file of files) file.discard();
    for (const { path } of made) removeIfEmpty(path);
    throw error;
  }
  for (const file of files) file.discard();
  // Links come last, so that nothing is written through one.
  for (const { entry, path } of ofType('link')) changed = makeLink(path, entry.target ?? '') || changed;
  for (const { entry, path } of made) setFolderMode(path, folderMode(entry.mode, side.settings));
  return changed || made.length > 0;
}

async function setOwner({ context, settings }: Side, placed: Placed[], destination: string): Promise<boolean> {
  const { user, group } = settings;
  if (!user && !group) return false;
  const output = await runScript(localSide(context, { user, group }), {
    code: SET_OWNER,
    values: { user, group, owner: ownerOf(settings) },
    task: `set the owner of ${destination}`,
    stdin: bytesOf(placed.map(({ path }) => `${path}\0`).join('')),
  });
  return output !== '';
}
