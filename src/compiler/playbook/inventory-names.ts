import { join } from 'node:path';
import { readPlayInventory } from '../../playbook/hosts/read.ts';
import type { Vault } from '../../vault/vault.ts';
import type { PlayFolders } from './folders.ts';
import { PlayFile } from './read/file.ts';

/** The variables that inventories give any of their hosts. Undefined if an encrypted file may give any. */
export async function namesInInventories(
  inventories: string[],
  vault: Vault,
  folders: PlayFolders,
): Promise<string[] | undefined> {
  if (inventories.length === 0) return [];
  // What is odd in an inventory is for the run to say.
  const read = await readPlayInventory({ inventories, cwd: folders.cwd, env: process.env, vault, warn() {} });
  const members = read.inventory.names.flatMap((name) => {
    const host = read.inventory.host(name);
    return [host, ...read.inventory.groupsOf(host)];
  });
  const files = read.folders
    .flatMap((folder) => ['group_vars', 'host_vars'].flatMap((name) => folders.pathsBelow(join(folder, name))))
    .filter(folders.isFile)
    .map((path) => new PlayFile(path, folders));
  if (files.some(({ isEncrypted }) => isEncrypted)) return undefined;
  return [
    ...[...new Set(members)].flatMap(({ variables }) => [...variables.keys()]),
    ...files.flatMap((file) => file.variablesAt(file.content).map(({ key }) => key)),
  ];
}
