import { existsSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { tableAt } from '../files/documents/build.ts';
import { FaultList, type FaultLog, reportingFatal } from '../files/documents/faults.ts';
import { DocumentFiles } from '../files/documents/files.ts';
import { unreadableFile } from '../files/documents/messages.ts';
import { entriesOf, scalarsIn, type TableNode } from '../files/documents/node.ts';
import { type DocumentFormat, formatByExtension, parseText } from '../files/documents/parse.ts';
import type { SourceText } from '../files/documents/source.ts';
import { expandHome } from '../files/home.ts';
import { isFolder } from '../files/is-folder.ts';
import type { Span } from '../program/index.ts';
import { VAULT_HEADER } from '../vault/format.ts';
import type { Vault } from '../vault/vault.ts';
import { ansibleHosts } from './ansible/hosts.ts';
import { readIni } from './ansible/ini.ts';
import { readList } from './ansible/list.ts';
import { AnsibleInventory } from './ansible/model.ts';
import { readGroups } from './ansible/yaml.ts';
import { ansibleVariantOf } from './ansible/yaml-values.ts';
import { filesUnder } from './folders.ts';
import { mergeHostsKeepingTags, noHosts } from './merge.ts';
import { unreadInventory } from './messages.ts';
import { checkNativeFile } from './native.ts';
import type { Inventory, ScenarioFacts } from './types.ts';

export interface InventoryOptions {
  /** Files or folders, weakest first. One with a `span` is relative to the file that names it, and others to `folder`. */
  paths: { text: string; span?: Span }[];
  /** What `-i` named, which is stronger: paths from `cwd`, or lists of hosts such as `a,b,`. */
  given?: string[];
  /** The group that the hosts of a list are in. */
  groupOfLists?: string;
  /** Opens what is encrypted. Without one, that is left out with a warning. */
  vault?: Vault;
  /** Absolute. Spans name files relative to it. */
  folder: string;
  /** Messages name files relative to it. */
  cwd: string;
  /** Without one, a value that cannot be had is kept as an `UnusableText`, for the caller to judge. */
  scenario?: ScenarioFacts;
  /** Takes the place of `checkNativeFile`, for a caller that has the whole schema and so can give more advice. */
  checkNative?: (file: TableNode, log: FaultLog) => boolean;
}

/** What the files read so far hold. */
interface Gathered {
  ansible: AnsibleInventory;
  /** The `hosts` table of each file in scc's own format. */
  native: TableNode[];
}

/** What Ansible passes over in a folder of inventories. */
const NO_INVENTORY = /^(?:group_vars|host_vars|vars_plugins)$|\.(?:orig|bak|retry|cfg|md|txt|rst|rpm|swp|py[co])$/;

const LONE_ADDRESS = /^(?:[^/,]*@[^/,]*|[\d.]+\.[\d:]+)$/;

/** Reads the inventories themselves, and leaves their values as they are written. */
export async function gatherInventories(
  options: InventoryOptions,
): Promise<Gathered & { files: DocumentFiles; log: FaultList; isWhole: boolean }> {
  const { paths, given = [], groupOfLists = 'ungrouped', folder, cwd, checkNative = checkNativeFile } = options;
  const log = new FaultList();
  const files = new DocumentFiles(folder, cwd, log);
  const gathered: Gathered = { ansible: new AnsibleInventory(log, options.vault), native: [] };
  let isWhole = true;
  const gatherPath = async (path: string, at: Span): Promise<void> => {
    gathered.ansible.folders.add(isFolder(path) ? path : dirname(path));
    for (const file of filesUnder(files, path, at, (name) => !NO_INVENTORY.test(name))) {
      const source = files.read(file, at);
      if (!source || !(await gatherFile(source, gathered, checkNative, log))) isWhole = false;
    }
  };
  for (const named of paths) {
    const path = files.pathOf(named);
    gathered.ansible.scenarioFolders.add(resolve(folder, dirname(named.span?.file ?? '')));
    await gatherPath(path, named.span ?? files.startOf(path));
  }
  for (const text of given) {
    const path = files.pathOf({ text: isAbsolute(text) ? text : relative(folder, resolve(cwd, expandHome(text))) });
    if (LONE_ADDRESS.test(text) && !existsSync(path)) {
      const help = `for a host, put a comma after it: -i ${text},`;
      log.report(unreadableFile(text, 'there is no such file', help), files.startOf(path));
      isWhole = false;
    } else if (!text.includes(',') || existsSync(path)) await gatherPath(path, files.startOf(path));
    else if (!readList(text, groupOfLists, gathered.ansible, log)) isWhole = false;
  }
  return { ...gathered, files, log, isWhole };
}

/** Reads inventories of every form into one table of hosts. It goes on after a fault, so that all are reported at once. */
export async function readInventory(options: InventoryOptions): Promise<Inventory> {
  const { folder, scenario } = options;
  const { ansible, native, files, log, isWhole } = await gatherInventories(options);
  if (scenario) ansible.scenarioFolders.add(folder);
  const fromAnsible = await ansibleHosts(ansible, files, scenario);
  const hosts = native.reduce(mergeHostsKeepingTags, fromAnsible ?? noHosts());
  return {
    hosts,
    groups: groupPlaces(ansible, hosts),
    vaultSettings: options.vault?.hasOpened ? [...ansible.vaultSettings.values()] : undefined,
    referred: ansible.referred,
    emptyGroups: fromAnsible ? ansible.emptyGroups() : [],
    secretVariables: ansible.secretVariables,
    faults: log.faults,
    documents: log.documents,
    isWhole: isWhole && fromAnsible !== undefined && !ansible.hasUnopenedFile,
  };
}

function groupPlaces({ groups }: AnsibleInventory, hosts: TableNode): Map<string, Span> {
  const places = new Map([...groups.values()].map(({ name, at }) => [name, at]));
  for (const { node } of entriesOf(hosts))
    for (const { text, span } of scalarsIn(tableAt(node)?.fields.tags)) if (!places.has(text)) places.set(text, span);
  return places;
}

/** Says whether all of the file could be read. */
async function gatherFile(
  source: SourceText,
  { ansible, native }: Gathered,
  checkNative: typeof checkNativeFile,
  log: FaultLog,
): Promise<boolean> {
  const { file, text } = source;
  const refuse = (kind: 'dynamic' | 'encrypted', at: Span): false => {
    log.report(unreadInventory(kind), at);
    return false;
  };
  if (text.startsWith('#!/')) return refuse('dynamic', source.span(0, 2));
  if (text.startsWith(VAULT_HEADER)) return refuse('encrypted', source.span(0, VAULT_HEADER.length));
  const format = inventoryFormat(file, text);
  if (format === 'ini') return readIni(source, ansible, log);

  await ansible.vault?.prepareFor(text);
  const looksNative = /^hosts:/m.test(text);
  const node = await parseText(text, format, file, log, looksNative ? undefined : ansibleVariantOf(text));
  if (!node) return false;
  if (node.kind === 'table' && node.fields.plugin?.kind === 'scalar') return refuse('dynamic', node.fields.plugin.span);
  if (node.kind === 'table' && (format === 'toml' || node.keys.has('hosts'))) {
    const isWhole = checkNative(node, log);
    native.push(tableAt(node, 'hosts') ?? noHosts());
    return isWhole;
  }
  return reportingFatal(log, () => readGroups(node, ansible) ?? true) ?? false;
}

/** By the file's extension or, failing that, by its first line of content. */
export function inventoryFormat(path: string, text: string): DocumentFormat | 'ini' {
  const named = formatByExtension(path);
  if (named) return named;
  const first = /^[ \t]*([^\s#;].*)/m.exec(text)?.[1] ?? '';
  if (first.startsWith('[hosts.')) return 'toml';
  return !/\.ini$/i.test(path) && /^(?:---|\{|[\w-]+:(?:\s|$))/.test(first) ? 'yaml' : 'ini';
}
