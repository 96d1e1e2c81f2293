import { join } from 'node:path';
import { canonicalName } from '../../../program/name.ts';
import { ignoredSetting, unusableSetting } from '../../diagnostics/catalogue/inventory.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { isSecretName } from '../../diagnostics/secrets.ts';
import { makeList, makeTable, makeVerbatim, setField, tableAt } from '../../read/build.ts';
import type { SourceFiles } from '../../read/files.ts';
import type { Node, TableEntry, TableNode } from '../../read/node.ts';
import { reportingRefusal } from '../../read/refusal.ts';
import { type AnsibleInventory, assign, type Member, type Variables } from './model.ts';
import { type HostScope, translate, Untranslatable } from './references.ts';
import type { ScenarioFacts } from './scenario-facts.ts';
import { applySetting, FIELD_OF, nameUnknownSetting } from './settings.ts';
import { readVarsFolders, VAULT_HELP } from './vars-files.ts';

/** Without one of these, a run could reach another machine or account than the inventory means. */
const ROUTE = ['host', 'port', 'username', 'jump', 'transport'];

/** The inventory's hosts as a native `hosts` table. */
export async function nativeHosts(
  inventory: AnsibleInventory,
  files: SourceFiles,
  facts: ScenarioFacts,
): Promise<TableNode | undefined> {
  const hosts = [...inventory.hosts.values()];
  const groupsOf = reportingRefusal(files.diagnostics, () => hosts.map((host) => inventory.groupsOf(host)));
  if (!groupsOf) return undefined;
  const folders = (name: string): string[] => [...inventory.folders].map((folder) => join(folder, name));
  const groupFiles = await readVarsFolders(files, folders('group_vars'), [...new Set(groupsOf.flat())]);
  const hostFiles = await readVarsFolders(files, folders('host_vars'), hosts);
  return reportingRefusal(files.diagnostics, () => {
    const table = makeTable(facts.span);
    for (const [index, host] of hosts.entries()) {
      const groups = groupsOf[index] ?? [];
      const weakestFirst = [
        ...groups.map((group) => group.variables),
        ...groups.map((group) => groupFiles.get(group)),
        host.variables,
        hostFiles.get(host),
      ];
      const variables: Variables = new Map();
      for (const layer of weakestFirst) {
        inventory.spend(layer?.size ?? 0, host.at);
        assign(variables, layer?.values() ?? []);
      }
      const scope = { inventory, host, variables, declared: facts.declared };
      setField(table, host.name, nativeHost(scope, groups, facts, files.diagnostics));
    }
    return table;
  });
}

function nativeHost(scope: HostScope, groups: Member[], facts: ScenarioFacts, diagnostics: Diagnostics): TableNode {
  const { name, at } = scope.host;
  const [host, variables] = [makeTable(at), makeTable(at)];
  const own = facts.host(name);
  const secrets = new Set<string>();
  for (const [key, field] of FIELD_OF) {
    const entry = scope.variables.get(key);
    if (!entry) continue;
    const reason = reasonIfRefused(() => {
      const node = translate(entry.node, scope, isSecretName(field) ? secrets : new Set(), [key]);
      applySetting(host, name, { ...entry, node }, diagnostics);
    });
    const isGiven = own?.keys.has(field) || (field === 'jump' && own?.keys.has('transport'));
    if (reason && !isGiven) refuse(entry, reason, field, ROUTE.includes(field), diagnostics);
  }
  for (const entry of scope.variables.values()) {
    const { key, keySpan } = entry;
    if (key.startsWith('ansible_')) {
      if (!FIELD_OF.has(key)) nameUnknownSetting(entry, diagnostics);
      continue;
    }
    const reason = reasonIfRefused(() => {
      const used = new Set([key]);
      const node = translate(entry.node, scope, used, [key]);
      // A secret that the scenario has no use for must not ride along in a bundle.
      const isSecret = [...used].some((source) => secrets.has(source) || isSecretName(source));
      if (!isSecret || facts.mentions(key)) setField(variables, key, node, keySpan);
    });
    // Left out, it would quietly give way to the scenario's variable of that name.
    const isNeeded = facts.declared.has(canonicalName(key));
    if (reason && !tableAt(own, 'variables')?.keys.has(key))
      refuse(entry, reason, `variables.${key}`, isNeeded, diagnostics);
  }
  const tags = groups.slice(1).map((group) => makeVerbatim(group.name, group.at));
  setField(host, 'tags', makeList(tags, at));
  if (variables.keys.size > 0) setField(host, 'variables', variables);
  return host;
}

function reasonIfRefused(attempt: () => void): string | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof Untranslatable) return error.reason;
    throw error;
  }
}

function refuse(
  entry: TableEntry<Node>,
  reason: string,
  field: string,
  isNeeded: boolean,
  diagnostics: Diagnostics,
): void {
  const help =
    isSecretName(field) || reason.includes('Vault')
      ? VAULT_HELP
      : `if a step needs it, give \`${field}\` under the scenario's \`hosts\``;
  const message = isNeeded ? unusableSetting(entry.key, reason, field) : ignoredSetting(entry.key, reason, help);
  diagnostics.report(message, entry.keySpan);
}
