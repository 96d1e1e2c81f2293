import type { HostDefinition, Program } from '../../program/index.ts';
import { barePattern, splitSelector } from '../../program/selector.ts';
import { renderHosts, renderHostsJson } from '../../usage/list-hosts.ts';
import { RunError, UsageError } from '../../values/errors.ts';
import { selectHostsInTime } from '../../values/regex-time.ts';
import { Screen } from '../report/screen.ts';
import { textView } from '../report/text-view.ts';
import { fillSite } from '../site/fill.ts';
import type { RunArguments } from './arguments.ts';
import { refusal } from './refusal.ts';
import { vaultOf } from './vault-of.ts';

/** Answers `--inventory-template` or `--list-hosts`, and gives the exit code. */
export async function showSite(program: Program, { flags }: RunArguments, folder: string): Promise<number> {
  const screen = Screen.ofProcess();
  const listener = textView(screen, { level: 'warn' });
  const answer = async (): Promise<string | undefined> => {
    const { site } = program;
    if (flags['inventory-template']) {
      if (site) return site.template;
      throw new UsageError('--inventory-template needs a scenario with `site`', 'declare its groups there');
    }
    const options = {
      inventories: flags.inventory,
      vault: vaultOf(flags),
      cwd: process.cwd(),
      env: process.env,
      folder,
      listener,
    };
    const filled = site && !site.isFilled ? await fillSite(program, site, options) : program;
    if ('exitCode' in filled) return undefined;
    return (flags.format?.at(-1) === 'json' ? renderHostsJson : renderHosts)(filled, limited(filled, flags.limit));
  };
  const text = await answer().catch(async (error: unknown) => {
    await listener({ type: 'run_finished', ...refusal(error) });
    return undefined;
  });
  screen.write('stdout', text ?? '');
  await screen.flush();
  return text === undefined ? 2 : 0;
}

function limited({ hosts, server, site, inventory }: Program, limit: string[] | undefined): HostDefinition[] {
  if (!limit) return server && !site ? [...hosts, server] : hosts;
  try {
    const candidates = { named: hosts, server, emptyGroups: inventory?.emptyGroups };
    const selection = selectHostsInTime(limit.flatMap(splitSelector), candidates);
    const [missing] = selection.unmatched;
    if (missing !== undefined) throw new RunError(`--limit: no host matches "${barePattern(missing)}"`);
    return selection.hosts;
  } catch (error) {
    throw error instanceof SyntaxError ? new RunError(`--limit: bad host selector: ${error.message}`) : error;
  }
}
