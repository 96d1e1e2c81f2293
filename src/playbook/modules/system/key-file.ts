// Reads and writes the file of `authorized_key`. Root acts here in a folder that the user controls.
import { posix } from 'node:path';
import { RunError } from '../../../values/errors.ts';
import type { ModuleHost, ModuleOptions } from '../definition.ts';
import { rewriteText } from '../files/edits/rewrite.ts';
import { type FoundPath, lookAt } from '../files/looks/path.ts';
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
  expectNoLink(found);
  if (!isInHome) return anywhere(path, owner, managesFolder, host);
  // For the message's help. The host itself refuses any link in the home, even one that is made later.
  if (fromHome.includes('/')) expectNoLink(await lookAt(host, posix.dirname(found.path)));
  return {
    read: async () => host.plannedTexts.get(found.path) ?? askSystem(host, 'text_in_home', home, fromHome),
    async write(text, old) {
      if (host.isCheck) host.plannedTexts.set(found.path, text);
      const fields = { user: owner.user, path: fromHome, content: text || undefined, private_folder: managesFolder };
      await host.operate('home_file', fields, { path: found.path, old, text });
    },
  };
}

function expectNoLink({ path, target }: FoundPath): void {
  if (target) throw new RunError(`${path} is a link`, 'set `follow` to true to follow it');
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
