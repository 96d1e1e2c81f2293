import { chmodSync, lstatSync, mkdirSync, promises, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Payload } from '../../files/payload.ts';
import { bytesOf } from '../../values/bytes.ts';
import { UsageError } from '../../values/errors.ts';

/** A path that the scenario wrote from the root, the home folder or a folder above its own stays inside too. */
export const inside = (path: string): string =>
  path
    .replace(/^\//, '_root_/')
    .replace(/^~(?=\/|$)/, '_home_')
    .replace(/(?<=^|\/)\.\.(?=\/|$)/g, '_up_');

export async function extract(payload: Payload, folder: string): Promise<void> {
  if (readdirSync(folder).length > 0) throw new UsageError(`${folder} is not empty`, 'name a new or empty folder');
  const placed = payload.entries.map((entry) => {
    const place = join(folder, inside(entry.path));
    return { entry, path: bytesOf(place), parent: bytesOf(dirname(place)) };
  });
  for (const { entry, path, parent } of placed) {
    mkdirSync(entry.type === 'folder' ? path : parent, { recursive: true });
    if (entry.type === 'file') await promises.writeFile(path, payload.read(entry), { flag: 'wx', mode: 0o600 });
  }
  // Links come last, so that nothing is written through one.
  for (const { entry, path } of placed) {
    if (entry.type === 'link' && !lstatSync(path, { throwIfNoEntry: false }))
      symlinkSync(bytesOf(entry.target ?? ''), path);
  }
  for (const { entry, path } of placed.reverse()) if (entry.type !== 'link') chmodSync(path, entry.mode & 0o777);
}
