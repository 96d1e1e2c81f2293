// A folder of `copy`.
import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { RunError } from '../../../../values/errors.ts';
import type { ModuleHost, ModuleOptions, ModuleResult } from '../../definition.ts';
import { type FoundPath, lookAt, pathFields } from '../looks/path.ts';
import { attributesIn, makeFolders, ownerIn, settleAttributes } from './attributes.ts';
import { copyTo, folderAttributes } from './copying.ts';
import { localContent } from './local-source.ts';

/** Makes `destination` hold what the local folder does. `above` has the real paths of the folders that it is in. */
export async function copyLocalFolder(
  host: ModuleHost,
  options: ModuleOptions,
  folder: string,
  destination: string,
  above: string[] = [],
): Promise<boolean> {
  const place = await lookAt(host, destination);
  const names = readdirSync(folder).sort();
  const visited = [...above, realpathSync(folder)];
  const isTop = above.length === 0;
  if (isTop && names.length === 0) return false;
  let changed = !place.followed;
  if (changed) await makeFolders(host, [...place.missingParents, place.path], folderAttributes(options));
  else if (place.followed?.kind !== 'directory') throw new RunError(`${destination} is not a folder`);
  else if (!isTop) changed = await settleAttributes(host, place, folderAttributes(options));
  for (const name of names) {
    const [path, target] = [join(folder, name), `${place.path}/${name}`];
    const isLinkToKeep =
      lstatSync(path).isSymbolicLink() &&
      (options.flag('local_follow') === false || !existsSync(path) || visited.includes(realpathSync(path)));
    if (isLinkToKeep) changed = (await copyLink(host, options, path, target)) || changed;
    else if (statSync(path).isDirectory())
      changed = (await copyLocalFolder(host, options, path, target, visited)) || changed;
    else changed = (await copyInnerFile(host, options, path, target)) || changed;
  }
  return changed;
}

async function copyLink(host: ModuleHost, options: ModuleOptions, link: string, path: string): Promise<boolean> {
  const fields = { path, state: 'link', target: readlinkSync(link), force: true, owner: ownerIn(options) };
  return (await host.operate('file', fields)).changed;
}

async function copyInnerFile(host: ModuleHost, options: ModuleOptions, path: string, target: string): Promise<boolean> {
  const found = await lookAt(host, target, 'sha1');
  if (found.own && !options.flag('force')) return false;
  const source = { content: localContent(host, options, path), mode: statSync(path).mode & 0o7777 };
  return (await copyTo(host, options, source, found)).changed === true;
}

/**
 * Copies a folder of the host to `copy`, which is `dest` or is in it. Links stay links. `mode` is for one folder alone,
 * and the owner for all in it: that is the copy, or `dest` if it is new.
 */
export async function copyHostFolder(
  host: ModuleHost,
  options: ModuleOptions,
  source: FoundPath,
  dest: string,
  copy: string,
): Promise<ModuleResult> {
  if (options.flag('local_follow'))
    throw new RunError('scc lacks the option `local_follow` for a folder with `remote_src`', 'leave it out');
  const place = await lookAt(host, dest);
  if (place.own && !options.flag('force')) return { changed: false, dest };
  const path = place.own ? copy : dest;
  const { mode, owner } = attributesIn(options, place, source.followed?.mode);
  const { changed } = await host.operate('remote_copy', { source: source.path, destination: copy });
  if (host.isCheck && changed) return { changed, dest: path };
  const gave = owner !== undefined && (await host.operate('file', { path, owner, recursive: true })).changed;
  const settled = await settleAttributes(host, { path }, { mode });
  return {
    changed: changed || gave || settled,
    dest: path,
    checksum: null,
    md5sum: null,
    ...(await pathFields(host, path)),
  };
}
