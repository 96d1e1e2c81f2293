import { makeList, makeTable, makeVerbatim, setField } from '../../files/documents/build.ts';
import type { FaultLog } from '../../files/documents/faults.ts';
import { reportingFatal } from '../../files/documents/faults.ts';
import type { DocumentFiles } from '../../files/documents/files.ts';
import type { Node, TableEntry, TableNode } from '../../files/documents/node.ts';
import { canonicalName } from '../../program/name.ts';
import type { Message } from '../../values/message.ts';
import { holdsSecret, isSecretName } from '../../values/secrets/secret-name.ts';
import { noHosts } from '../merge.ts';
import { ignoredSetting, unusableSetting } from '../messages.ts';
import type { ScenarioFacts, UnusableText } from '../types.ts';
import { type AnsibleInventory, type AnsibleVariables, assign, type HostOrGroup } from './model.ts';
import { fillReferences, type ReferenceScope, UnusableValue } from './references.ts';
import { applySetting, FIELD_OF, nameUnknownSetting } from './settings.ts';
import { readVarsFolders, VAULT_HELP } from './vars-files.ts';
import { holdsVaultValue } from './vault-values.ts';
import { warnOfKeptDigits } from './yaml-values.ts';

/** Without one of these, a run could reach another machine or account than the inventory means. */
const ROUTE = ['host', 'port', 'username', 'jump', 'transport'];

/** Applies Ansible's precedence, and gives the hosts as a scenario's `hosts` table holds them. Nothing after a fatal fault. */
export async function ansibleHosts(
  inventory: AnsibleInventory,
  files: DocumentFiles,
  scenario: ScenarioFacts | undefined,
): Promise<TableNode | undefined> {
  const { log } = files;
  const hosts = [...inventory.hosts.values()];
  const groupsOf = reportingFatal(log, () => hosts.map((host) => inventory.groupsOf(host)));
  if (!groupsOf) return undefined;
  const layersInFiles = await readVarsFolders(files, inventory, [...new Set(groupsOf.flat())]);
  return reportingFatal(log, () => {
    const table = noHosts();
    for (const [index, host] of hosts.entries()) {
      const groups = groupsOf[index] ?? [];
      const inFiles = layersInFiles(host, groups);
      const weakestFirst = [
        ...groups.map((group) => group.variables),
        ...inFiles.ofGroups,
        host.variables,
        ...inFiles.ofHost,
      ];
      const variables: AnsibleVariables = new Map();
      for (const layer of weakestFirst) {
        inventory.count(layer.size, host.at);
        assign(variables, layer.values());
      }
      setField(table, host.name, hostTable({ inventory, host, variables, scenario }, groups, log));
    }
    return table;
  });
}

function hostTable(scope: ReferenceScope, groups: HostOrGroup[], log: FaultLog): TableNode {
  const { host, secretSources } = connectionSettings(scope, log);
  // The first group is `all`, which is no tag.
  const tags = groups.slice(1).map((group) => makeVerbatim(group.name, group.at));
  setField(host, 'tags', makeList(tags, scope.host.at));
  const variables = ownVariables(scope, secretSources, log);
  if (variables.keys.size > 0) setField(host, 'variables', variables);
  return host;
}

/** The fields that the `ansible_*` variables give, and the variables that a password among them is made from. */
function connectionSettings(scope: ReferenceScope, log: FaultLog): { host: TableNode; secretSources: Set<string> } {
  const { name, at } = scope.host;
  const host = makeTable(at);
  const secretSources = new Set<string>();
  const isGiven = (field: string): boolean => scope.scenario?.givesSetting(name, field) ?? false;
  for (const [key, field] of FIELD_OF) {
    const entry = scope.variables.get(key);
    if (!entry) continue;
    const reason = reasonIfUnusable(() => {
      const node = fillReferences(entry.node, scope, isSecretName(field) ? secretSources : new Set(), [key]);
      applySetting(host, name, { ...entry, node }, isGiven, log);
      // A password is a secret already, and the kind of connection is a word of scc's own.
      if (node.kind === 'scalar' && node.isFromVault && !isSecretName(field) && field !== 'transport')
        scope.inventory.vaultSettings.set(node.text, node);
    });
    if (!reason || isGiven(field) || (field === 'jump' && isGiven('transport'))) continue;
    if (!scope.scenario) setField(host, field, unusable(entry, reason));
    else
      log.report(
        ROUTE.includes(field) ? unusableSetting(key, reason, field) : leftOut(key, reason, field),
        entry.keySpan,
      );
  }
  return { host, secretSources };
}

function ownVariables(scope: ReferenceScope, secretSources: Set<string>, log: FaultLog): TableNode {
  const { host, scenario } = scope;
  const variables = makeTable(host.at);
  const isWrittenSecret = (source: string, user: string): boolean => {
    const node = scope.variables.get(source)?.node;
    const isSecret = secretSources.has(source) || (source !== user && holdsSecret(source));
    return isSecret && node?.kind === 'scalar' && !node.text.includes('{{');
  };
  for (const entry of scope.variables.values()) {
    const { key, keySpan } = entry;
    if (key.startsWith('ansible_')) {
      if (!FIELD_OF.has(key)) nameUnknownSetting(entry, log);
      continue;
    }
    if (key !== canonicalName(key) && scope.variables.has(canonicalName(key))) {
      log.report(
        ignoredSetting(
          key,
          `the host also has \`${canonicalName(key)}\`, which is the same name in a scenario`,
          'rename one of them',
        ),
        keySpan,
      );
      continue;
    }
    const reason = reasonIfUnusable(() => {
      const used = new Set([key]);
      const node = fillReferences(entry.node, scope, used, [key]);
      // A secret that the scenario has no use for must not ride along in a bundle.
      const isSecret =
        holdsVaultValue(node) || [...used].some((source) => secretSources.has(source) || isSecretName(source));
      if (isSecret && scenario && !scenario.mentions(key)) return;
      if ([...used].some((source) => isWrittenSecret(source, key))) scope.inventory.secretVariables.add(key);
      if (!scenario || scenario.mentions(key)) warnOfKeptDigits(node, log);
      setField(variables, key, node, keySpan);
    });
    if (reason && !scenario) setField(variables, key, unusable(entry, reason), keySpan);
    if (!reason || !scenario || scenario.givesVariable(host.name, key)) continue;
    const field = `variables.${key}`;
    // If it were only left out, the scenario's variable of that name would quietly take its place.
    log.report(scenario.declares(key) ? unusableSetting(key, reason, field) : leftOut(key, reason, field), keySpan);
  }
  return variables;
}

const unusable = ({ key: name, keySpan }: TableEntry<Node>, reason: string): UnusableText => ({
  ...makeVerbatim('', keySpan),
  unusable: { name, reason },
});

function reasonIfUnusable(attempt: () => void): string | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof UnusableValue) return error.reason;
    throw error;
  }
}

function leftOut(key: string, reason: string, field: string): Message {
  const isSecret = isSecretName(field) || reason.includes('Vault');
  const help = isSecret ? VAULT_HELP : `if a step needs it, give \`${field}\` under the scenario's \`hosts\``;
  return ignoredSetting(key, reason, help);
}
