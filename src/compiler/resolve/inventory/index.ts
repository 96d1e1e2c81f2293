import { dirname } from 'node:path';
import type { Span } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { unreadInventory } from '../../diagnostics/catalogue/inventory.ts';
import { unknownKey } from '../../diagnostics/catalogue/shape.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { makeList, makeTable, setField, tableAt, takeField } from '../../read/build.ts';
import type { SourceFiles } from '../../read/files.ts';
import { entriesOf, type TableNode } from '../../read/node.ts';
import { type Format, formatByExtension, parseText } from '../../read/parse.ts';
import { reportingRefusal } from '../../read/refusal.ts';
import { checkShape } from '../../schema/shape.ts';
import { scalarsIn } from '../lineage.ts';
import { mergeHosts } from '../merge.ts';
import { refuseDuplicateNames } from '../names.ts';
import { filesUnder, isFolder } from './folders.ts';
import { nativeHosts } from './hosts.ts';
import { readIni } from './ini.ts';
import { AnsibleInventory } from './model.ts';
import { factsOf } from './scenario-facts.ts';
import { VAULT_HEADER } from './vars-files.ts';
import { ANSIBLE_TAGS, readGroups } from './yaml.ts';

/** What Ansible passes over in a folder of inventories. */
const NO_INVENTORY = /^(?:group_vars|host_vars|vars_plugins)$|\.(?:orig|bak|retry|cfg|md|txt|rst|swp|py[co])$/;

/** Puts the hosts of `inventory` under `hosts`, and says whether all of them could be read. */
export async function addInventories(document: TableNode, files: SourceFiles): Promise<boolean> {
  const ansible = new AnsibleInventory();
  const native: TableNode[] = [];
  let isWhole = true;
  for (const name of scalarsIn(document.fields.inventory)) {
    const path = files.pathOf(name);
    ansible.folders.add(isFolder(path) ? path : dirname(path));
    for (const file of filesUnder(files, path, name.span, (entry) => !NO_INVENTORY.test(entry))) {
      if (!(await readInventory(files, file, name.span, ansible, native))) isWhole = false;
    }
  }
  const facts = factsOf(document);
  const fromAnsible = await nativeHosts(ansible, files, facts);
  const layers = [fromAnsible, ...native, tableAt(document, 'hosts')].map((hosts) => hosts ?? makeTable(facts.span));
  setField(document, 'hosts', layers.reduce(addTo), document.keys.get('hosts') ?? facts.span);
  return isWhole && fromAnsible !== undefined;
}

async function readInventory(
  files: SourceFiles,
  path: string,
  at: Span,
  ansible: AnsibleInventory,
  native: TableNode[],
): Promise<boolean> {
  const { diagnostics } = files;
  const refuse = (kind: 'dynamic' | 'encrypted', where: Span): false => {
    diagnostics.report(unreadInventory(kind), where);
    return false;
  };
  const source = files.read(path, at);
  if (!source) return false;
  if (source.text.startsWith('#!/')) return refuse('dynamic', source.span(0, 2));
  if (source.text.startsWith(VAULT_HEADER)) return refuse('encrypted', source.span(0, VAULT_HEADER.length));
  const format = inventoryFormat(path, source.text);
  if (format === 'ini') return readIni(source, ansible, diagnostics);
  const node = await parseText(source.text, format, source.file, diagnostics, isOurs(source.text) ? [] : ANSIBLE_TAGS);
  if (!node) return false;
  if (node.kind === 'table' && node.fields.plugin?.kind === 'scalar') return refuse('dynamic', node.fields.plugin.span);
  if (node.kind === 'table' && (format === 'toml' || node.keys.has('hosts')))
    return readOurs(node, native, diagnostics);
  return reportingRefusal(diagnostics, () => readGroups(node, ansible) ?? true) ?? false;
}

const isOurs = (yaml: string): boolean => /^hosts:/m.test(yaml);

function inventoryFormat(path: string, text: string): Format | 'ini' {
  const named = formatByExtension(path);
  if (named) return named;
  const first = /^[ \t]*([^\s#;].*)/m.exec(text)?.[1] ?? '';
  if (first.startsWith('[hosts.')) return 'toml';
  return !/\.ini$/i.test(path) && /^(?:---|\{|[\w-]+:(?:\s|$))/.test(first) ? 'yaml' : 'ini';
}

function readOurs(file: TableNode, native: TableNode[], diagnostics: Diagnostics): boolean {
  const strangers = entriesOf(file).filter(({ key }) => key !== 'hosts' && !key.startsWith('x-'));
  for (const { key, keySpan } of strangers) {
    diagnostics.report(
      unknownKey(key, 'an inventory', 'it holds only `hosts`; the rest goes in the scenario'),
      keySpan,
    );
    takeField(file, key);
  }
  checkShape(file, diagnostics);
  refuseDuplicateNames(file, diagnostics);
  native.push(tableAt(file, 'hosts') ?? makeTable(file.span));
  return strangers.length === 0 && !file.damaged;
}

/** Merges as inheritance does, except that a host keeps the tags that it had. */
function addTo(earlier: TableNode, later: TableNode): TableNode {
  const merged = mergeHosts(earlier, later);
  const added = new Set(entriesOf(later).map(({ key }) => canonicalName(key)));
  for (const { key, node } of entriesOf(merged)) {
    const had = tableAt(earlier, key)?.fields.tags;
    if (!had || node.kind !== 'table' || !added.has(canonicalName(key))) continue;
    const tags = new Map([...scalarsIn(had), ...scalarsIn(node.fields.tags)].map((tag) => [tag.text, tag]));
    node.fields.tags = makeList([...tags.values()], had.span);
  }
  return merged;
}
