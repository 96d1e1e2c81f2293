// A folder of `copy`.
import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { RunError } from '../../../../values/errors.ts';
import type { ModuleHost, ModuleOptions } from '../../definition.ts';
import { lookAt } from '../looks/path.ts';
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
  let changed = !place.followed;
  if (changed) await makeFolders(host, [...place.missingParents, place.path], folderAttributes(options));
  else if (place.followed?.kind !== 'directory') throw new RunError(`${destination} is not a folder`);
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
  if (found.followed && !options.flag('force')) return false;
  const source = { content: localContent(host, options, path), mode: statSync(path).mode & 0o7777 };
  return (await copyTo(host, options, source, found)).changed === true;
}

/** Files keep their modes and links stay links. `mode` is for the destination alone, and the owner for all in it. */
export async function copyHostFolder(
  host: ModuleHost,
  options: ModuleOptions,
  source: string,
  destination: string,
): Promise<boolean> {
  if (options.flag('local_follow'))
    throw new RunError('scc lacks the option `local_follow` for a folder with `remote_src`', 'leave it out');
  const place = await lookAt(host, destination);
  const { mode, owner } = attributesIn(options, place, (await lookAt(host, source)).followed?.mode);
  const { changed } = await host.operate('remote_copy', { source, destination, owner });
  if (host.isCheck && changed) return true;
  const gave =
    owner !== undefined && (await host.operate('file', { path: destination, owner, recursive: true })).changed;
  return (await settleAttributes(host, destination, { mode })) || gave || changed;
}
