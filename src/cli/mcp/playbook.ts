import type { Served } from '../../mcp/served.ts';
import { PlayVariables } from '../../playbook/variables/index.ts';
import type { Playbook } from '../../program/playbook.ts';
import { playbookOptionsOf, refuseUnfit } from '../../runtime/playbook/basics/options.ts';
import { withHistory } from '../../ui/model/form/playbook-form.ts';
import { Vault } from '../../vault/vault.ts';

/** Each call reads the inventory and `-e` anew. They are read now too, so that the operator hears of a fault in them. */
export async function servedPlaybook(
  playbook: Playbook,
  served: Served,
  warn: (message: string) => void,
): Promise<Served> {
  // During a call nobody can be asked for a password.
  const options = { ...served.options, vault: new Vault(served.options.vault?.passwordFiles) };
  refuseUnfit(options);
  const { folder, inventories, cwd, env, vault, flags = {} } = options;
  const { extraVariables } = playbookOptionsOf(options);
  const request = { playbook, folder, inventories, extraVariables, cwd, env, vault, addSecret() {}, warn };
  const variables = await PlayVariables.open(request);
  const program = withHistory(served.program, flags);
  return { ...served, program, options, isGiven: (name) => variables.isGiven(name) };
}
