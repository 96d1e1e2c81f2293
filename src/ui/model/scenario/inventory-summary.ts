import type { VaultState } from './form-vault.ts';

export interface OfferedHost {
  name: string;
  /** As `user@address:port`, with the parts that are given. */
  address: string;
  groups: string[];
}

export interface OfferedGroup {
  name: string;
  hostCount: number;
  /** What a `site` says of it: `Serves the shop (hosts: 2 or more)`. */
  contract?: string;
}

/** Where a scenario's hosts come from, and which they are. Plain data that holds no secret. */
export interface InventorySummary {
  /** A `site` cannot run without one. A `playbook` then has only this machine, and a `scenario` its own hosts. */
  kind: 'site' | 'playbook' | 'scenario';
  /** What was chosen, as `-i` takes it, weakest first. */
  given: string[];
  /** Present when a form should offer to take a Vault password. */
  vault?: VaultState;
  /** Empty while there are errors, which are among the scenario's diagnostics. */
  hosts: OfferedHost[];
  groups: OfferedGroup[];
  /** For a `site`: an inventory to fill in. */
  template?: string;
}
