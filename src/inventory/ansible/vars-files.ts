import { extname, join } from 'node:path';
import { decodeText } from '../../files/decode.ts';
import { type FaultLog, reportingFatal } from '../../files/documents/faults.ts';
import type { DocumentFiles } from '../../files/documents/files.ts';
import { parseText } from '../../files/documents/parse.ts';
import type { SourceText } from '../../files/documents/source.ts';
import { isFolder } from '../../files/is-folder.ts';
import type { Span } from '../../program/index.ts';
import type { UsageError } from '../../values/errors.ts';
import { isVaultText, VAULT_HEADER } from '../../vault/format.ts';
import { ENCRYPTED, type Vault } from '../../vault/vault.ts';
import { filesUnder, namesInFolder } from '../folders.ts';
import { ignoredSetting, unopenedVault } from '../messages.ts';
import { type AnsibleInventory, type AnsibleVariables, assign, type HostOrGroup } from './model.ts';
import { markFromVault } from './vault-values.ts';
import { variablesIn } from './yaml.ts';
import { ansibleVariantOf } from './yaml-values.ts';

/** In the order that Ansible tries them. */
const EXTENSIONS = ['', '.yml', '.yaml', '.json'];

const isVarsName = (name: string): boolean => EXTENSIONS.includes(extname(name));

export const VAULT_HELP = 'pass secrets as secret inputs, or in SCC_PASSWORD and SCC_SUDO_PASSWORD';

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
): Promise<(host: HostOrGroup, groups: HostOrGroup[]) => VarsLayers> {
  const folders = [...inventory.folders, ...inventory.scenarioFolders];
  const byFolder = new Map<string, Map<HostOrGroup, AnsibleVariables>>();
  for (const folder of new Set(folders)) {
    const ofGroups = await readVarsFolder(files, join(folder, 'group_vars'), groups, inventory);
    const ofHosts = await readVarsFolder(files, join(folder, 'host_vars'), [...inventory.hosts.values()], inventory);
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
  inventory: AnsibleInventory,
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
      await readVars(files, file, member.at, variables, inventory);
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
  inventory: AnsibleInventory,
): Promise<void> {
  const { log, vault } = inventory;
  const source = files.read(path, at);
  if (!source) return;
  await vault?.prepareFor(source.text);
  const isEncrypted = isVaultText(source.text);
  const text = isEncrypted ? decrypted(files.shown(path), source, vault, log) : source.text;
  if (vault && text === undefined) inventory.hasUnopenedFile = true;
  const node = text === undefined ? undefined : await parseText(text, 'yaml', source.file, log, ansibleVariantOf(text));
  if (!node) return;
  if (isEncrypted) markFromVault(node);
  reportingFatal(log, () => assign(into, variablesIn(node)));
}

/** The log never gets this text, so a fault in it shows the encrypted line. */
function decrypted(name: string, source: SourceText, vault: Vault | undefined, log: FaultLog): string | undefined {
  const at = source.span(0, VAULT_HEADER.length);
  try {
    if (vault) return decodeText(vault.open(source.text)).text;
    log.report(ignoredSetting(name, ENCRYPTED, VAULT_HELP), at);
  } catch (error) {
    log.report(unopenedVault(error as UsageError), at);
  }
  return undefined;
}
