import { type Compilation, type CompileOptions, compile } from '../compiler/compile.ts';
import { counted } from '../compiler/diagnostics/counted.ts';
import { visible } from '../compiler/emit/visible.ts';
import { findScenario } from '../compiler/find-scenario.ts';
import { installsFromFolder } from '../compiler/payload/wanted-packages.ts';
import { refusePlaybook } from '../compiler/playbook/recognise.ts';
import { describeFault, type LoadOptions, loadInventories } from '../inventory/site/load.ts';
import type { Program } from '../program/index.ts';
import { stepsIn } from '../program/walk.ts';
import type { RunArguments } from '../runtime/cli/arguments.ts';
import { Interruption } from '../runtime/cli/interruption.ts';
import { asker } from '../runtime/cli/main.ts';
import { Screen } from '../runtime/report/screen.ts';
import { textView } from '../runtime/report/text-view.ts';
import { RUN_FLAGS, VAULT_FLAG } from '../usage/flags.ts';
import { UsageError } from '../values/errors.ts';
import { vendor } from '../vendor/index.ts';
import type { FolderChanges } from '../vendor/package-folder.ts';
import { showDiagnostics } from './show-diagnostics.ts';
import { write } from './terminal.ts';
import { ENV_FLAG, readCommandLine, readingOptions, type Usage, VAR_FLAG } from './usage.ts';

export const usage: Usage = {
  synopsis: 'vendor [FILE] -i HOSTS [OPTIONS]',
  summary:
    "Fill each `package` step's `from` folder with its packages and all that they depend on. It installs nothing.",
  flags: [
    { name: 'inventory', short: 'i', value: 'FILE', help: 'Ask the first host of this file, folder or list: a,' },
    { name: 'limit', value: 'HOSTS', help: 'Ask the first of these hosts' },
    { name: 'local', help: 'Ask this machine' },
    { name: 'sudo', help: "Ask apt as root, for a repository whose password only root can read; dnf's always is" },
    { name: 'folder', value: 'DIR', help: 'Fill only this folder' },
    VAULT_FLAG,
    ENV_FLAG,
    VAR_FLAG,
    ...RUN_FLAGS.filter(({ name }) => name === 'known-hosts' || name === 'accept-new-host-keys'),
    { name: 'quiet', short: 'q', help: 'Show only warnings and errors' },
  ],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const { words, flags, vars } = parsed;
  if (words.length > 1) throw new UsageError('scc vendor takes one scenario');
  if (Boolean(flags.inventory) === Boolean(flags.local))
    throw new UsageError('scc vendor asks one host of the same system as the site', 'give either -i HOSTS or --local');
  const file = findScenario(words[0]);
  const reading = readingOptions(flags);
  refusePlaybook(
    file,
    reading.from,
    "whose modules install from the hosts' own repositories",
    'carry packages with a scenario, and run that first',
  );
  const { program, folder, diagnostics } = await compileWithoutHosts(file, { ...reading, vars });
  await showDiagnostics(diagnostics.list());
  if (!program) return 2;
  if (!stepsIn(...program.entries).some(({ body }) => installsFromFolder(body)))
    throw new UsageError(
      `${file} has no \`package\` step with \`from\``,
      'add `from: FOLDER` to each that is to install with no repository',
    );
  const hosts = await givenHosts(flags.inventory ?? [], { folder, vault: reading.vault });
  return hosts ? vendorAndTell(program, hosts, folder, flags) : 2;
}

/** The host that is asked is none of the site's. The inventory counts only for a scenario that does not compile without. */
async function compileWithoutHosts(file: string, options: CompileOptions): Promise<Compilation> {
  const alone = await compile(file, { ...options, inventories: undefined });
  if (alone.program || !options.inventories) return alone;
  const withHosts = await compile(file, options);
  return withHosts.program ? withHosts : alone;
}

/** They need not meet the scenario's `site`. */
async function givenHosts(
  given: string[],
  options: Pick<LoadOptions, 'folder' | 'vault'>,
): Promise<Pick<Program, 'hosts' | 'inventory'> | undefined> {
  const { hosts, inventory, faults } = await loadInventories(given, {
    cwd: process.cwd(),
    env: process.env,
    ...options,
  });
  for (const fault of faults) await write('stderr', `${fault.severity}: ${visible(describeFault(fault))}\n`);
  return faults.some(({ severity }) => severity === 'error') ? undefined : { hosts, inventory };
}

async function vendorAndTell(
  program: Program,
  hosts: Pick<Program, 'hosts' | 'inventory'>,
  folder: string,
  flags: RunArguments['flags'],
): Promise<number> {
  const screen = Screen.ofProcess();
  const listener = textView(screen, { level: flags.quiet ? 'warn' : 'info' });
  const interruption = new Interruption();
  const { exitCode, errors, filled } = await vendor(program, hosts, {
    folder,
    cwd: process.cwd(),
    env: process.env,
    folders: flags.folder,
    sudo: 'sudo' in flags,
    local: 'local' in flags,
    limit: flags.limit,
    knownHosts: flags['known-hosts']?.at(-1),
    acceptNewHostKeys: 'accept-new-host-keys' in flags,
    listener,
    ask: asker(screen),
    signal: interruption.stop.signal,
    abandon: interruption.abandon.signal,
  });
  interruption.release();
  await screen.flush();
  const lines = [
    ...(flags.quiet ? [] : filled.flatMap(summary)),
    ...errors.flatMap(({ message, help }) => [`error: ${message}`, ...(help ? [`help: ${help}`] : [])]),
  ];
  await write('stderr', lines.map((line) => `${visible(line)}\n`).join(''));
  return exitCode;
}

const summary = ({ path, fetched, added, removed, own }: FolderChanges): string[] => [
  `filled ${path}: ${counted(fetched.length, 'package')}, ${added.length} of them new`,
  ...removed.map((name) => `  removed ${name}`),
  ...own.map((name) => `  kept your own ${name}`),
];
