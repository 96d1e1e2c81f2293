import { type LoadOptions, loadInventories, withSiteFilled } from '../inventory/site/load.ts';
import type { Program, Site } from '../program/index.ts';
import type { Diagnostics } from './diagnostics/diagnostics.ts';

/** Compiles a site's hosts into the program. The faults show no line of an inventory, since a secret may stand on it. */
export async function fillSiteNow(
  program: Program,
  inventories: string[],
  options: LoadOptions & { site: Site },
  diagnostics: Diagnostics,
): Promise<Program | undefined> {
  const { server, secretEnv } = program;
  const loaded = await loadInventories(inventories, { ...options, server, secretEnv });
  for (const { code, message, help, at } of loaded.faults) diagnostics.report({ code, message, help }, at);
  return diagnostics.hasErrors ? undefined : withSiteFilled(program, options.site, loaded);
}
