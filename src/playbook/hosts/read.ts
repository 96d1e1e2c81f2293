// Reads what `-i` names. Unlike a scenario, a playbook takes each value as it is written, with its templates.
import { resolve } from 'node:path';
import { tableAt } from '../../files/documents/build.ts';
import { type DocumentFault, type FaultList, reportingFatal } from '../../files/documents/faults.ts';
import { entriesOf, type Node, scalarsIn, type TableNode } from '../../files/documents/node.ts';
import type { AnsibleInventory, HostOrGroup } from '../../inventory/ansible/model.ts';
import { gatherInventories, inventoryFormat } from '../../inventory/index.ts';
import { mergeHostsKeepingTags, noHosts } from '../../inventory/merge.ts';
import { describeFault } from '../../inventory/site/load.ts';
import { atLine, type ProcessEnv, valueOfNode } from '../../inventory/site/values.ts';
import { fromNative } from '../../jinja/values/native.ts';
import type { PlayData } from '../../program/playbook.ts';
import { UsageError } from '../../values/errors.ts';
import type { Vault } from '../../vault/vault.ts';
import { dataOf, playbookYaml } from '../yaml.ts';
import { NO_PLACE, PlayInventory } from './inventory.ts';
import type { InventoryHost, MemberVariables } from './members.ts';

interface InventoryRequest {
  inventories: string[];
  cwd: string;
  env: ProcessEnv;
  vault: Vault;
  warn(message: string): void;
}

/** `folders` are those in which `group_vars` and `host_vars` are looked for, weakest first. */
export async function readPlayInventory(
  request: InventoryRequest,
): Promise<{ inventory: PlayInventory; folders: string[]; texts: string[] }> {
  const { inventories: given, cwd, env, vault, warn } = request;
  const { ansible, native, log } = await gatherInventories({ paths: [], given, vault, folder: cwd, cwd });
  // It refuses groups that contain themselves, or nest too deep.
  reportingFatal(log, () => [...ansible.hosts.values()].map((host) => ansible.groupsOf(host)));
  refuseErrors(log.faults);
  const inventory = new PlayInventory(warn);
  reportingFatal(log, () => {
    addAnsibleMembers(inventory, ansible, log, cwd);
    addNativeHosts(inventory, native.reduce(mergeHostsKeepingTags, noHosts()), env);
  });
  refuseErrors(log.faults);
  for (const fault of log.faults) warn(describeFault(fault));
  return { inventory, folders: [...ansible.folders], texts: log.documents.map(({ text }) => text) };
}

/** Throws all the errors among them as one. */
export function refuseErrors(faults: DocumentFault[]): void {
  const errors = faults.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new UsageError([...new Set(errors.map(describeFault))].join('\n'), errors[0]?.help);
}

function addAnsibleMembers(inventory: PlayInventory, read: AnsibleInventory, log: FaultList, cwd: string): void {
  const iniFiles = log.documents
    .filter(({ file, text }) => inventoryFormat(file, text) === 'ini')
    .map(({ file }) => file);
  const copyVariables = ({ variables }: HostOrGroup, into: MemberVariables): void => {
    for (const { key, keySpan: at, node } of variables.values())
      into.set(key, { data: iniFiles.includes(at.file) ? iniData(node) : dataOf(withOldNumbers(node)), at });
  };
  for (const written of read.hosts.values()) {
    const host = inventory.host(written.name, written.at);
    if (written.at.file !== NO_PLACE.file) noteSource(host, cwd);
    copyVariables(written, host.variables);
  }
  for (const written of read.groups.values()) copyVariables(written, inventory.group(written.name).variables);
  for (const { name, members } of read.groups.values()) {
    const group = inventory.group(name);
    for (const member of members) {
      if (read.hosts.get(member.name) === member) inventory.addToGroup(group, inventory.host(member.name));
      else atLine(member.at, () => inventory.addChild(group, inventory.group(member.name)));
    }
  }
}

function noteSource({ at, variables }: InventoryHost, cwd: string): void {
  variables.set('inventory_file', { value: resolve(cwd, at.file) });
  variables.set('inventory_dir', { value: resolve(cwd, at.file, '..') });
}

/** For a scenario the reader makes booleans of `true` and `false`, which Ansible leaves as text. */
const iniData = (node: Node): PlayData =>
  node.kind === 'scalar' && typeof node.value === 'boolean' && /^[tf]/.test(node.text) ? node.text : dataOf(node);

/** For a scenario the reader keeps `0644` and `1:30` as text, which are numbers to Ansible unless they have quotes. */
function withOldNumbers(node: Node): Node {
  if (node.kind === 'list') return { ...node, items: node.items.map(withOldNumbers) };
  if (node.kind === 'table')
    return {
      ...node,
      fields: Object.fromEntries(entriesOf(node).map((each) => [each.key, withOldNumbers(each.node)])),
    };
  const isBare = typeof node.value === 'string' && !node.tag && node.span.length === node.text.length;
  return (isBare && /^[-+]?\d/.test(node.text) && playbookYaml('').plain?.(node.text, node.span)) || node;
}

/** Their tags are their groups, and their values are no Jinja. */
function addNativeHosts(inventory: PlayInventory, hosts: TableNode, env: ProcessEnv): void {
  for (const { key: name, keySpan, node } of entriesOf(hosts)) {
    const host = inventory.host(name, keySpan);
    host.settings = tableAt(node);
    for (const { text } of scalarsIn(host.settings?.fields.tags)) inventory.addToGroup(inventory.group(text), host);
    const known = Object.entries({ ansible_host: 'host', ansible_port: 'port', ansible_user: 'username' }).flatMap(
      ([key, field]) => (host.settings?.fields[field] ? [{ key, node: host.settings.fields[field] }] : []),
    );
    for (const { key, node: value } of [...known, ...entriesOf(tableAt(node, 'variables'))])
      host.variables.set(key, { value: fromNative(valueOfNode(value, key, env)) });
  }
}
