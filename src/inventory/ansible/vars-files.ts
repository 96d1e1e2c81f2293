import { extname, join } from 'node:path';
import { reportingFatal } from '../../files/documents/faults.ts';
import type { DocumentFiles } from '../../files/documents/files.ts';
import { parseText } from '../../files/documents/parse.ts';
import { isFolder } from '../../files/is-folder.ts';
import type { Span } from '../../program/index.ts';
import { filesUnder, namesInFolder } from '../folders.ts';
import { ignoredSetting } from '../messages.ts';
import { type AnsibleVariables, assign, type HostOrGroup } from './model.ts';
import { ANSIBLE_TAGS, variablesIn } from './yaml.ts';

/** In the order that Ansible tries them. */
const EXTENSIONS = ['', '.yml', '.yaml', '.json'];

const isVarsName = (name: string): boolean => EXTENSIONS.includes(extname(name));

export const VAULT_HEADER = '$ANSIBLE_VAULT';
export const VAULT_HELP = 'pass secrets as secret inputs, or in SCC_PASSWORD and SCC_SUDO_PASSWORD';

/** What the `group_vars` or `host_vars` folders hold for each of these groups or hosts. */
export async function readVarsFolders(
  files: DocumentFiles,
  folders: string[],
  members: HostOrGroup[],
): Promise<Map<HostOrGroup, AnsibleVariables>> {
  const found = new Map<HostOrGroup, AnsibleVariables>();
  for (const folder of folders.filter(isFolder)) {
    const present = new Set(members[0] ? namesInFolder(files, folder, members[0].at) : []);
    for (const member of members) {
      const [first, ...others] = EXTENSIONS.map((extension) => member.name + extension).filter((name) =>
        present.has(name),
      );
      if (!first) continue;
      const variables: AnsibleVariables = found.get(member) ?? new Map();
      found.set(member, variables);
      for (const file of filesUnder(files, join(folder, first), member.at, isVarsName)) {
        await readVars(files, file, member.at, variables);
      }
      for (const other of others) {
        const message = ignoredSetting(files.shown(join(folder, other)), `Ansible reads only ${first}`, 'join the two');
        files.log.report(message, member.at);
      }
    }
  }
  return found;
}

async function readVars(files: DocumentFiles, path: string, at: Span, into: AnsibleVariables): Promise<void> {
  const { log } = files;
  const source = files.read(path, at);
  if (source?.text.startsWith(VAULT_HEADER)) {
    const message = ignoredSetting(files.shown(path), 'it is encrypted with Ansible Vault', VAULT_HELP);
    log.report(message, source.span(0, VAULT_HEADER.length));
    return;
  }
  const node = source && (await parseText(source.text, 'yaml', source.file, log, ANSIBLE_TAGS));
  if (node) reportingFatal(log, () => assign(into, variablesIn(node)));
}
