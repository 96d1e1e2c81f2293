import { entryNamed, isTemplate, textsIn } from '../../playbook/data.ts';
import { LOCAL_NAMES } from '../../playbook/hosts/patterns.ts';
import { FILTER_PARTS, loadFilterParts } from '../../playbook/templating/filters/optional.ts';
import { noteLeftOut } from '../../playbook/templating/left-out.ts';
import { PlayVariables } from '../../playbook/variables/index.ts';
import type { Credentials, Expr } from '../../program/index.ts';
import { UsageError } from '../../values/errors.ts';
import type { Run } from '../engine/frame.ts';
import { Turnstile } from '../hosts/connect/turnstile.ts';
import type { Journal } from '../journal/journal.ts';
import type { RunOptions } from '../options.ts';
import { HostConnections } from './basics/connections.ts';
import { openFolder } from './basics/folder.ts';
import { playbookOptionsOf, refuseUnfit } from './basics/options.ts';
import { OwedHandlers } from './basics/owed.ts';
import type { PlaybookRun } from './basics/state.ts';

/** Reads the playbook's files, the inventory and `-e`. The run's closers remove what it unpacks. */
export async function openPlaybook(run: Run, given: RunOptions, journal?: Journal): Promise<PlaybookRun> {
  const { inventories = [], cwd, env, vault } = given;
  const options = playbookOptionsOf(given);
  const { playbook } = run.program;
  if (!playbook) throw new Error('the program is no playbook');
  refuseUnfit(given);
  const isBundle = given.bundleDigest !== undefined;
  await loadFilterParts(isBundle ? (playbook.filterParts ?? []) : FILTER_PARTS);
  const folder = await openFolder(given);
  run.closers.push(async () => {
    const warning = folder.close();
    if (warning) run.log('warn', warning);
  });
  const forgetLeftOut = noteLeftOut(folder.root, playbook.leftOut ?? []);
  run.closers.push(async () => forgetLeftOut());
  const { extraVariables, forks } = options;
  const flags = { isCheck: !run.performer.makesChanges, isDiff: given.diff === true, ...options };
  const variables = await PlayVariables.open({
    ...{ playbook, folder: folder.root, inventories, extraVariables, cwd, env, vault, flags },
    isFolderTemporary: given.payload !== undefined,
    onlyLooks: given.onlyLooks,
    addSecret: (secret) => run.addSecret(secret),
    warn: (message) => run.log('warn', message),
  });
  if (options.limit !== undefined && variables.inventory.matchAll(options.limit).length === 0)
    throw new UsageError(`--limit: no host matches "${options.limit}"`);
  const connections = new HostConnections(run, await askPasswords(given, run));
  return {
    ...{ run, playbook, folder, options, variables, connections },
    hosts: new Map(),
    journal,
    owed: new OwedHandlers(run, connections),
    forks: new Turnstile(forks),
    keyCounts: new Map(),
    isStopped: false,
  };
}

/** `-k` and `-K`. They serve the hosts that have no password of their own. */
async function askPasswords({ flags = {}, env }: RunOptions, run: Run): Promise<Credentials> {
  const askFor = async (flag: string, variable: string, text: string): Promise<Expr | undefined> => {
    if (!flags[flag] || env[variable]) return undefined;
    if (!run.ask) throw new UsageError(`--${flag} needs a terminal`, `set ${variable} instead`);
    const password = await run.ask({ about: 'secret', text }, run.signal);
    run.addSecret(password);
    return password ? { kind: 'literal', value: password } : undefined;
  };
  const password = await askFor('ask-pass', 'SCC_PASSWORD', 'SSH password');
  return { password, sudoPassword: await askFor('ask-become-pass', 'SCC_SUDO_PASSWORD', 'sudo password') };
}

/** Without `-i` there is only this machine, and a playbook for others would do nothing and succeed. */
export function expectSomeHost(whole: PlaybookRun): void {
  if (whole.variables.inventory.names.length > 0) return;
  const patterns = whole.playbook.plays.flatMap(({ keywords }) => textsIn(entryNamed(keywords, 'hosts')?.data ?? null));
  if (patterns.some((pattern) => isTemplate(pattern) || LOCAL_NAMES.some((name) => pattern.includes(name)))) return;
  throw new UsageError(
    'this playbook takes its hosts from an inventory, and there are none',
    'give one with -i FILE, or a list with -i a,b,',
  );
}
