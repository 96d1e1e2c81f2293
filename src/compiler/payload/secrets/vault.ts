import type { Program } from '../../../program/index.ts';
import { UsageError } from '../../../values/errors.ts';
import { vaultSettingInBundle } from '../../diagnostics/catalogue/payload.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';

/** Whether a bundle can be built with no value of a Vault in it. A variable or a password becomes an input; an address cannot. */
export function keepsVaultOut({ inventory }: Program, embedsSecrets: boolean, diagnostics: Diagnostics): boolean {
  if (!inventory?.vault) return true;
  if (embedsSecrets)
    throw new UsageError(
      '--embed-secrets would put what a Vault holds into the bundle',
      'leave it out, and give the bundle those values in a Vault file: --var-file FILE',
    );
  for (const at of inventory.vault.settings) diagnostics.report(vaultSettingInBundle(), at);
  return inventory.vault.settings.length === 0;
}
