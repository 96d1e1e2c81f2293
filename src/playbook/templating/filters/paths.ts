// Paths of the machine that runs the playbook, and Windows's.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { isFolder } from '../../../files/is-folder.ts';
import { pathGlob } from '../../../files/path-glob.ts';
import { unsupported } from '../../../jinja/errors.ts';
import type { JinjaSignatures } from '../../../jinja/library/signatures.ts';
import { asText } from '../../../jinja/values/take.ts';
import { type JinjaValue, tuple } from '../../../jinja/values/value.ts';
import { expectNoneFitting } from '../left-out.ts';

/** The files in a folder whose names fit, in order. As in a shell, a wildcard does not find a hidden one. */
export function filesMatching(folder: string, pattern: string): string[] {
  const glob = pathGlob(pattern.replace(/[{}]/g, '[$&]'));
  const fits = (name: string): boolean => glob.test(name) && (!name.startsWith('.') || pattern.startsWith('.'));
  const names = (isFolder(folder) ? readdirSync(folder).sort() : []).filter(fits);
  expectNoneFitting(folder, fits, names);
  return names.map((name) => join(folder, name)).filter((path) => existsSync(path) && !isFolder(path));
}

function fileGlob(pattern: string): string[] {
  if (/[*?[]/.test(dirname(pattern))) unsupported('wildcard in a folder of `fileglob`', 'name the folder');
  return filesMatching(dirname(pattern), basename(pattern));
}

/** Links are followed as far as the path exists. */
const realPath = (path: string): string =>
  existsSync(path) ? realpathSync(path) : join(realPath(dirname(path)), basename(path));

const expandUser = (path: string): string =>
  path.replace(/^~([^/]*)/, (_, user: string) =>
    user === '' || user === userInfo().username
      ? homedir()
      : unsupported("`expanduser` for another user's home", 'leave `~name` to the module, which looks on the host'),
  );

const expandVariables = (text: string): string =>
  text.replace(/\$(?:(\w+)|\{([^}]*)\})/g, (whole, bare?: string, name = bare) => process.env[name] ?? whole);

function windowsParts(path: JinjaValue): [drive: string, folder: string, name: string] {
  const [, drive = '', folder = '', name = ''] =
    /^([a-z]:|[\\/]{2}[^\\/]+[\\/][^\\/]+)?(.*[\\/])?(.*)$/is.exec(asText(path)) ?? [];
  return [drive, folder, name];
}

function windowsFolder(path: JinjaValue): string {
  const [drive, folder] = windowsParts(path);
  return drive + (folder.replace(/[\\/]+$/, '') || folder);
}

function splitDrive(path: JinjaValue): JinjaValue {
  const [drive, ...rest] = windowsParts(path);
  return tuple([drive, rest.join('')]);
}

export const PATH_FILTERS: JinjaSignatures<JinjaValue> = {
  expanduser: (path: JinjaValue) => expandUser(asText(path)),
  expandvars: (text: JinjaValue) => expandVariables(asText(text)),
  realpath: (path: JinjaValue) => realPath(resolve(asText(path))),
  'relpath start?': (path: JinjaValue, start: JinjaValue = '.') => relative(asText(start), asText(path)) || '.',
  fileglob: (pattern: JinjaValue) => fileGlob(asText(pattern)),
  win_basename: (path: JinjaValue) => windowsParts(path)[2],
  win_dirname: windowsFolder,
  win_splitdrive: splitDrive,
};
