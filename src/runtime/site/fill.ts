import { describeFault, loadInventories, withSiteFilled } from '../../inventory/site/load.ts';
import type { Program, Site } from '../../program/index.ts';
import { NO_INVENTORY } from '../../usage/flags.ts';
import type { RunResult } from '../events.ts';
import type { RunOptions } from '../options.ts';

type SiteOptions = Pick<RunOptions, 'inventories' | 'strict' | 'vault' | 'cwd' | 'env' | 'folder' | 'listener'>;

/** The program with the hosts that `-i` names or, once the listener has heard of it, the run's refusal. */
export async function fillSite(program: Program, site: Site, options: SiteOptions): Promise<Program | RunResult> {
  const { inventories = [], strict, vault, cwd, env, folder, listener } = options;
  const refuse = async (errors: RunResult['errors']): Promise<RunResult> => {
    const result: RunResult = { status: 'refused', exitCode: 2, durationMs: 0, changed: 0, errors, hosts: [] };
    await listener?.({ type: 'run_finished', ...result });
    return result;
  };
  if (inventories.length === 0) return refuse([NO_INVENTORY]);
  const { server, secretEnv } = program;
  const loaded = await loadInventories(inventories, { cwd, env, folder, server, secretEnv, site, vault });
  // Many hosts of one line have one fault, at different columns.
  const faults = [...new Map(loaded.faults.map((fault) => [describeFault(fault), fault]))];
  for (const [message, { severity }] of faults)
    if (severity === 'warning' && !strict) await listener?.({ type: 'log', level: 'warn', message });
  const errors = faults.flatMap(([message, { severity, help }]) =>
    severity === 'error' || strict ? [{ message, help }] : [],
  );
  return errors.length > 0 ? refuse(errors) : withSiteFilled(program, site, loaded);
}
