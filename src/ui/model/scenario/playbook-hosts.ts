import { join } from 'node:path';
import type { Compilation } from '../../../compiler/compile.ts';
import { gatherInventories } from '../../../inventory/index.ts';
import type { InventoryHost } from '../../../playbook/hosts/members.ts';
import { readPlayInventory } from '../../../playbook/hosts/read.ts';
import { PlayFiles } from '../../../playbook/templating/local-files.ts';
import { mayNeedVault } from '../../../playbook/variables/reachable.ts';
import type { Playbook } from '../../../program/playbook.ts';
import type { FormVault } from './form-vault.ts';
import type { OfferedHost } from './inventory-summary.ts';

const IMPLIED_GROUPS = ['all', 'ungrouped'];

/** The hosts that a playbook's run would read from these inventories. Their faults go to the diagnostics. */
export async function playbookHosts(
  playbook: Playbook,
  { folder, diagnostics }: Compilation,
  given: string[],
  vault: FormVault,
): Promise<OfferedHost[]> {
  const cwd = process.cwd();
  // The run's own reader gives its faults as one text, without their places.
  const { log } = await gatherInventories({ paths: [], given, vault, folder: cwd, cwd });
  for (const { code, message, help, at } of log.faults) diagnostics.report({ code, message, help }, at);
  if (diagnostics.hasErrors) return [];

  const { inventory, folders } = await readPlayInventory({
    inventories: given,
    cwd,
    env: process.env,
    vault,
    warn() {},
  });
  const variableFolders = folders.flatMap((each) => [join(each, 'group_vars'), join(each, 'host_vars')]);
  if (mayNeedVault(playbook, variableFolders, new PlayFiles(folder, vault))) vault.expectData();
  return inventory.names.map((name) => {
    const host = inventory.host(name);
    const groups = inventory.groupsOf(host).map((group) => group.name);
    return { name, address: addressOf(host), groups: groups.filter((group) => !IMPLIED_GROUPS.includes(group)) };
  });
}

/** As the host's own line has it. What a group or a template adds is known only to the run. */
function addressOf({ name, variables }: InventoryHost): string {
  const variable = variables.get('ansible_host');
  const address = variable && ('data' in variable ? variable.data : 'value' in variable && variable.value);
  return typeof address === 'string' ? address : name;
}
