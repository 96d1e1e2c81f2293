import { extname, join } from 'node:path';
import { reportingFatal } from '../../files/documents/faults.ts';
import type { DocumentFiles } from '../../files/documents/files.ts';
import { parseText } from '../../files/documents/parse.ts';
import { isFolder } from '../../files/is-folder.ts';
import type { Span } from '../../program/index.ts';
import { filesUnder, namesInFolder } from '../folders.ts';
import { ignoredSetting, unreadInventory } from '../messages.ts';
import { type AnsibleInventory, type AnsibleVariables, assign, type HostOrGroup } from './model.ts';
import { variablesIn } from './yaml.ts';
import { ansibleVariantOf } from './yaml-values.ts';

/** In the order that Ansible tries them. */
const EXTENSIONS = ['', '.yml', '.yaml', '.json'];

const isVarsName = (name: string): boolean => EXTENSIONS.includes(extname(name));

export const VAULT_HEADER = '$ANSIBLE_VAULT';
export const VAULT_HELP = 'pass secrets as secret inputs, or in SCC_PASSWORD and SCC_SUDO_PASSWORD';

/** What becomes of a Vault file. If a site's were left out, defaults would take the place of its values. */
type EncryptedFiles = 'left out' | 'refused';

/** What the files hold for one host, weakest first. */
interface VarsLayers {
  ofGroups: AnsibleVariables[];
  ofHost: AnsibleVariables[];
}

/** Reads every `group_vars` and `host_vars`. The function that it gives takes a host's groups with `all` first. */
export async function readVarsFolders(
  files: DocumentFiles,
  inventory: AnsibleInventory,
  groups: HostOrGroup[],
  encrypted: EncryptedFiles,
): Promise<(host: HostOrGroup, groups: HostOrGroup[]) => VarsLayers> {
  const folders = [...inventory.folders, ...inventory.scenarioFolders];
  const byFolder = new Map<string, Map<HostOrGroup, AnsibleVariables>>();
  for (const folder of new Set(folders)) {
    const ofGroups = await readVarsFolder(files, join(folder, 'group_vars'), groups, encrypted);
    const ofHosts = await readVarsFolder(files, join(folder, 'host_vars'), [...inventory.hosts.values()], encrypted);
    byFolder.set(folder, new Map([...ofGroups, ...ofHosts]));
  }
  const layersOf = (members: HostOrGroup[]): AnsibleVariables[] =>
    folders
      .filter((folder, index) => !folders.includes(folder, index + 1))
      .flatMap((folder) => members.flatMap((member) => byFolder.get(folder)?.get(member) ?? []));
  // A later folder wins even over a deeper group of an earlier one, except that `all` is the weakest everywhere.
  return (host, ofHost) => ({
    ofGroups: [...layersOf(ofHost.slice(0, 1)), ...layersOf(ofHost.slice(1))],
    ofHost: layersOf([host]),
  });
}

async function readVarsFolder(
  files: DocumentFiles,
  folder: string,
  members: HostOrGroup[],
  encrypted: EncryptedFiles,
): Promise<Map<HostOrGroup, AnsibleVariables>> {
  const found = new Map<HostOrGroup, AnsibleVariables>();
  const present = new Set(members[0] && isFolder(folder) ? namesInFolder(files, folder, members[0].at) : []);
  for (const member of members) {
    const [first, ...others] = EXTENSIONS.map((extension) => member.name + extension).filter((name) =>
      present.has(name),
    );
    if (!first) continue;
    const variables: AnsibleVariables = new Map();
    found.set(member, variables);
    for (const file of filesUnder(files, join(folder, first), member.at, isVarsName)) {
      await readVars(files, file, member.at, variables, encrypted);
    }
    for (const other of others) {
      const message = ignoredSetting(files.shown(join(folder, other)), `Ansible reads only ${first}`, 'join the two');
      files.log.report(message, member.at);
    }
  }
  return found;
}

async function readVars(
  files: DocumentFiles,
  path: string,
  at: Span,
  into: AnsibleVariables,
  encrypted: EncryptedFiles,
): Promise<void> {
  const { log } = files;
  const source = files.read(path, at);
  if (source?.text.startsWith(VAULT_HEADER)) {
    const message =
      encrypted === 'refused'
        ? unreadInventory('encrypted')
        : ignoredSetting(files.shown(path), 'it is encrypted with Ansible Vault', VAULT_HELP);
    log.report(message, source.span(0, VAULT_HEADER.length));
    return;
  }
  const node = source && (await parseText(source.text, 'yaml', source.file, log, ansibleVariantOf(source.text)));
  if (node) reportingFatal(log, () => assign(into, variablesIn(node)));
}
