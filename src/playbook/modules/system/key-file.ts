// Reads and writes the file of `authorized_key`. Root acts here in a folder that the user controls.
import { posix } from 'node:path';
import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions } from '../definition.ts';
import { rewriteText } from '../files/edits/rewrite.ts';
import { lookAt } from '../files/looks/path.ts';
import type { HostAccount } from './accounts.ts';
import { askSystem, currentText } from './look.ts';

interface AuthorizedFile {
  /** Empty for a file that is missing. */
  read(): Promise<string>;
  write(text: string, old: string): Promise<void>;
}

interface KeyOwner {
  user: string;
  account: HostAccount;
}

export async function keyFileAt(
  path: string,
  owner: KeyOwner,
  options: ModuleOptions,
  host: ModuleHost,
): Promise<AuthorizedFile> {
  const { home } = owner.account;
  const managesFolder = options.flag('manage_dir') === true;
  if (options.flag('follow')) return anywhere(path, owner, managesFolder, host);
  const found = await lookAt(host, path);
  const fromHome = posix.relative(home, found.path);
  const isInHome = home !== '/' && !fromHome.startsWith('../') && (await lookAt(host, home)).followed;
  // This only words the usual case. A link that is made later is refused on the host.
  for (const each of isInHome && fromHome.includes('/')
    ? [found, await lookAt(host, posix.dirname(found.path))]
    : [found])
    if (each.target) throw new RunError(`${each.path} is a link`, 'set `follow` to true to follow it');
  if (!isInHome) return anywhere(path, owner, managesFolder, host);
  return {
    read: async () => host.plannedTexts.get(found.path) ?? askSystem(host, 'text_in_home', home, fromHome),
    async write(text, old) {
      if (host.isCheck) host.plannedTexts.set(found.path, text);
      const fields = { user: owner.user, path: fromHome, content: text || undefined, private_folder: managesFolder };
      await host.operate('home_file', fields, { path: found.path, old, text });
    },
  };
}

function anywhere(path: string, { account }: KeyOwner, managesFolder: boolean, host: ModuleHost): AuthorizedFile {
  const folder = posix.dirname(path);
  const owner = `${account.uid}:${account.gid}`;
  return {
    read: async () => (await currentText(host, path)) ?? '',
    async write(text) {
      if (managesFolder) await host.operate('file', { path: folder, state: 'directory', owner, mode: '0700' });
      else if (!(await lookAt(host, folder)).followed) await host.operate('file', { path: folder, state: 'directory' });
      await rewriteText(host, path, () => text, { owner, mode: '0600' });
    },
  };
}
