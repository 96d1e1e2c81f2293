import { judged } from '../compiler/diagnostics/diagnostics.ts';
import { defaultScenario, findScenario } from '../compiler/find-scenario.ts';
import { compileToRun } from '../compiler/interpretable.ts';
import { packageVersion } from '../compiler/package.ts';
import { runWith } from '../runtime/cli/main.ts';
import { refusal, replaceReports } from '../runtime/cli/refusal.ts';
import { givenInputs } from '../runtime/cli/run-options.ts';
import { vaultOf } from '../runtime/cli/vault-of.ts';
import { type Flag, SITE_FLAGS, withFlags } from '../usage/flags.ts';
import { UsageError } from '../values/errors.ts';
import { findPlaybook } from './find-playbook.ts';
import { checkViewFlags, openView, VIEW_FLAGS } from './open-view.ts';
import { parseCommandLine } from './parse.ts';
import { reportRefusal } from './report-refusal.ts';
import { showDiagnostics } from './show-diagnostics.ts';
import { splitFile } from './split-file.ts';
import { write } from './terminal.ts';
import {
  COMPOSITION_FLAGS,
  compositionOf,
  ENV_FLAG,
  FROM_FLAG,
  STRICT_FLAG,
  showUsage,
  showVersion,
  type Usage,
} from './usage.ts';

const OWN_FLAGS: Flag[] = [
  ...SITE_FLAGS,
  ENV_FLAG,
  STRICT_FLAG,
  { name: 'from', value: 'STEP|TOOL', help: "With --resume, the step to start from; otherwise the file's format" },
  ...COMPOSITION_FLAGS,
  { name: 'config-path', short: 'c', value: 'FILE', help: 'The scenario, as scenario-rs names it' },
  ...VIEW_FLAGS,
];

export const usage: Usage = {
  synopsis: 'interpret [FILE] [ENTRY] [OPTIONS] [-- ARGS]',
  summary: "Compile a scenario in memory and run it. With a FILE, --help lists that scenario's inputs.",
  flags: withFlags(OWN_FLAGS),
};

const warn = (message: string): void => void write('stderr', `warning: ${message}\n`);

export async function run(argv: string[]): Promise<number> {
  try {
    return await interpret(argv);
  } catch (error) {
    await replaceReports(argv, 'scc', refusal(error));
    throw error;
  }
}

async function interpret(argv: string[]): Promise<number> {
  const playbook = findPlaybook(argv, usage.flags);
  if (playbook) return (await import('./interpret-playbook.ts')).interpretPlaybook(playbook, argv);
  const parsed = await parseCommandLine(argv, usage.flags);
  const { flags } = parsed;
  if (flags.version) return showVersion();
  const { name, words } = splitFile(parsed);
  if (flags.help && name === undefined && defaultScenario() === undefined) return showUsage(usage).then(() => 0);
  checkViewFlags(flags);

  // With --resume, --from names a step.
  const from = flags.resume ? undefined : formatNamed(flags.from?.at(-1));
  const vault = vaultOf(flags);
  const choice = {
    environment: flags.env?.at(-1),
    entry: words[0],
    from,
    composition: compositionOf(flags),
    inputs: await givenInputs(parsed, warn, vault),
  };
  const rest = { ...parsed, words, flags: { ...flags, 'var-file': undefined, from: flags.resume && flags.from } };
  const onlyShows = flags.help || flags.list || flags['list-hosts'] || flags['inventory-template'];
  if ((flags.web || flags.tui) && !onlyShows) {
    // The terminal UI starts in its file browser unless something names a scenario.
    const browses = flags.tui && words.length === 0 && !process.env.SCC_SCENARIO;
    const file = name === undefined ? (browses ? undefined : defaultScenario()) : findScenario(name);
    return openView({ ...choice, file }, rest);
  }

  const file = findScenario(name);
  const compilation = await compileToRun(file, {
    env: choice.environment,
    entry: words[0],
    from,
    composition: choice.composition,
    runInputs: choice.inputs,
    inventories: flags.inventory,
    vault,
    // The inventory's warnings must be known before the run, to count as errors.
    leavesSiteToRun: !flags.strict,
  });
  const { program, folder, runInputs } = compilation;
  const hidesWarnings = flags['log-level']?.at(-1) === 'error';
  const found = judged(compilation.diagnostics.list(), 'strict' in flags);
  await showDiagnostics(found.filter(({ severity }) => severity === 'error' || !hidesWarnings));
  if (!program || found.some(({ severity }) => severity === 'error')) {
    await reportRefusal(file, found, parsed);
    return 2;
  }
  const launch = { name: `scc interpret ${file}`, folder, bundled: false, version: packageVersion(), flags: OWN_FLAGS };
  return runWith(program, { ...rest, vars: runInputs }, { ...launch, vault });
}

function formatNamed(name: string | undefined): string | undefined {
  if (name === undefined || FROM_FLAG.choices?.includes(name)) return name;
  throw new UsageError(
    `--from names no format: ${name}`,
    `choose from ${FROM_FLAG.choices?.join(', ')}; to start at a step, add --resume`,
  );
}
