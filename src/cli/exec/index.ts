import { unusedName } from '../../compiler/diagnostics/catalogue/flow.ts';
import { findScenario } from '../../compiler/find-scenario.ts';
import { compileHosts } from '../../compiler/hosts-only.ts';
import { type Launch, runWith } from '../../runtime/cli/main.ts';
import { refusal, replaceReports } from '../../runtime/cli/refusal.ts';
import { givenInputs } from '../../runtime/cli/run-options.ts';
import { apply } from '../../runtime/performers/apply.ts';
import { INVENTORY_FLAG, RUN_FLAGS, VAULT_FLAG } from '../../usage/flags.ts';
import { UsageError } from '../../values/errors.ts';
import { reportRefusal } from '../report-refusal.ts';
import { showDiagnostics } from '../show-diagnostics.ts';
import { write } from '../terminal.ts';
import { ENV_FLAG, FROM_FLAG, readCommandLine, readingOptions, type Usage } from '../usage.ts';
import { groupedView } from './grouped-view.ts';
import { programFor } from './program.ts';

const SHARED_FLAGS = [
  ...['var', 'var-file', 'env-file', 'dry-run', 'limit', 'known-hosts', 'accept-new-host-keys'],
  ...['format', 'report', 'log-file', 'log-level', 'quiet'],
];

export const usage: Usage = {
  synopsis: 'exec [FILE] SELECTOR [OPTIONS] -- COMMAND...',
  summary: 'Run one command on the hosts of an inventory or a scenario, and group those whose output is the same.',
  flags: [
    INVENTORY_FLAG,
    { name: 'sudo', help: 'Run the command as root' },
    VAULT_FLAG,
    ENV_FLAG,
    FROM_FLAG,
    ...RUN_FLAGS.filter(({ name }) => SHARED_FLAGS.includes(name)),
  ],
};

const FORM = 'write scc exec -i INVENTORY SELECTOR -- COMMAND, or name a scenario in place of -i';

export async function run(argv: string[]): Promise<number> {
  try {
    return await exec(argv);
  } catch (error) {
    await replaceReports(argv, 'exec', refusal(error));
    throw error;
  }
}

async function exec(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const { words, args, flags } = parsed;
  const [selector, name, ...others] = words.toReversed();
  if (args.join('').trim() === '') throw new UsageError('exec needs a command, after --', FORM);
  if (selector === undefined) throw new UsageError('exec needs a selector, such as all', FORM);
  if (others.length > 0)
    throw new UsageError(
      `exec takes one selector, but ${words.length} words are not options`,
      'part hosts with commas',
    );
  const file = name === undefined && flags.inventory ? undefined : findScenario(name);
  if (file === undefined && flags.env) throw new UsageError('--env needs a scenario', 'name it before the selector');

  const reading = readingOptions(flags);
  const given = await givenInputs(parsed, (message) => void write('stderr', `warning: ${message}\n`), reading.vault);
  const { program, folder, diagnostics, runInputs } = await compileHosts(file, {
    ...reading,
    runInputs: given,
  });
  // The steps that would have read the variables are left out.
  const found = diagnostics.list().filter(({ code }) => code !== unusedName.code);
  await showDiagnostics(found);
  if (!program) return reportRefusal('exec', found, parsed).then(() => 2);

  const launch: Launch = { name: 'scc exec', folder, bundled: false, vault: reading.vault };
  // A journal would be taken for that of the scenario's own last run.
  const real = { view: groupedView, performer: { ...apply, leavesWorkToResume: false } };
  return runWith(
    programFor(program, { selector, words: args, sudo: 'sudo' in flags }),
    { words: [], args: [], vars: runInputs, flags: { ...flags, 'var-file': undefined } },
    flags['dry-run'] ? launch : { ...launch, ...real },
  );
}
