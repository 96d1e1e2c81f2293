import type { Compilation } from '../../../compiler/compile.ts';
import type { HostDefinition, Program } from '../../../program/index.ts';
import { groupNotes } from '../../../usage/inputs.ts';
import { shownHosts } from '../../../usage/list-hosts.ts';
import { toText } from '../../../values/text.ts';
import { ENCRYPTED } from '../../../vault/vault.ts';
import type { FormVault } from './form-vault.ts';
import type { InventorySummary, OfferedGroup, OfferedHost } from './inventory-summary.ts';

/** Adds the faults of a playbook's inventory to the diagnostics. A scenario's are there already. */
export async function inventoryOf(compiled: Compilation, given: string[], vault: FormVault): Promise<InventorySummary> {
  const { program, loaded } = compiled;
  if (program?.playbook) {
    const { playbookHosts } = await import('./playbook-hosts.ts');
    const hosts = await playbookHosts(program.playbook, compiled, given, vault);
    return { kind: 'playbook', given, vault: vault.state, hosts, groups: groupsOf(hosts, program) };
  }
  // Without a password, the scenario's own inventory is read with no Vault, and warns of what it left out.
  if (loaded?.inventory?.faults.some(({ message }) => message.includes(ENCRYPTED))) vault.expectData();
  const hosts = program ? hostsOf(program) : [];
  return {
    kind: loaded?.document.keys.has('site') ? 'site' : 'scenario',
    given,
    vault: vault.state,
    hosts,
    groups: program ? groupsOf(hosts, program) : [],
    template: program?.site?.template,
  };
}

function hostsOf(program: Program): OfferedHost[] {
  const hosts: HostDefinition[] = [program.hosts, program.server ?? []].flat();
  return shownHosts(program, hosts).map(({ name, username, address, port, groups }) => ({
    name,
    address: `${username ? `${username}@` : ''}${address}${port ? `:${toText(port)}` : ''}`,
    groups,
  }));
}

/** A site's groups come first, whether or not they have hosts. */
function groupsOf(hosts: OfferedHost[], { site }: Program): OfferedGroup[] {
  const groups = new Map<string, OfferedGroup>();
  for (const group of site?.groups ?? []) {
    const hostCount = group.name === 'all' ? hosts.length : 0;
    groups.set(group.name, { name: group.name, hostCount, contract: groupNotes(group) });
  }
  for (const name of hosts.flatMap((host) => host.groups).filter((each) => each !== 'all')) {
    const group = groups.get(name) ?? { name, hostCount: 0 };
    group.hostCount += 1;
    groups.set(name, group);
  }
  return [...groups.values()];
}
