import type { Diagnostic } from '../../compiler/diagnostics/diagnostics.ts';
import { findScenario } from '../../compiler/find-scenario.ts';
import { compileToRun } from '../../compiler/interpretable.ts';
import { serve } from '../../mcp/serve.ts';
import type { Served } from '../../mcp/served.ts';
import { takesInventory } from '../../program/site.ts';
import type { RunArguments } from '../../runtime/cli/arguments.ts';
import { givenInputs, runOptions } from '../../runtime/cli/run-options.ts';
import { NO_INVENTORY } from '../../usage/flags.ts';
import { UsageError } from '../../values/errors.ts';
import { findPlaybook } from '../find-playbook.ts';
import { showDiagnostics } from '../show-diagnostics.ts';
import { write } from '../terminal.ts';
import { readCommandLine, readingOptions, type Usage } from '../usage.ts';
import { MCP_FLAGS, MCP_PLAYBOOK_FLAGS } from './flags.ts';
import { offeredInventories } from './inventories.ts';

export const usage: Usage = {
  synopsis: 'mcp [FILE] [OPTIONS]',
  summary: "Serve a scenario's public sequences, or a playbook, as tools, over the Model Context Protocol.",
  flags: MCP_FLAGS,
  playbookFlags: MCP_PLAYBOOK_FLAGS,
};

const warn = (message: string): void => void write('stderr', `warning: ${message}\n`);

export async function run(argv: string[]): Promise<number> {
  const known = findPlaybook(argv, MCP_FLAGS) ? MCP_PLAYBOOK_FLAGS : MCP_FLAGS;
  const parsed = await readCommandLine(argv, { ...usage, flags: known });
  if (!parsed) return 0;
  const { words, flags } = parsed;
  const [transport = 'stdio', host, port] = [flags.transport, flags.host, flags.port].map((values) => values?.at(-1));
  if (words.length > 1) throw new UsageError('scc mcp serves one scenario');
  if (transport === 'stdio' && (host || port)) throw new UsageError('--host and --port need --transport http or sse');
  if (transport === 'stdio' && flags['var-file']?.includes('-'))
    throw new UsageError('--var-file - cannot be used: standard input carries the protocol', 'name a file');

  const { SCC_MCP_TOKEN: token, ...env } = process.env;
  const [first, ...others] = await compileForEachInventory(parsed, env);
  if (!first) return 2;
  const announce = (lines: string[]): Promise<void> => write('stderr', `${lines.join('\n')}\n`);
  return serve([first, ...others], { transport, host, port, token }, announce);
}

/** Empty if the file has errors with any of them. */
async function compileForEachInventory(parsed: RunArguments, env: NodeJS.ProcessEnv): Promise<Served[]> {
  const { words, flags } = parsed;
  const offered = offeredInventories(flags);
  const reading = { ...readingOptions(flags), runInputs: await givenInputs(parsed, warn) };
  const showNew = newDiagnosticsShower();
  const choices: Served[] = [];
  for (const { name: inventoryName, sources: inventories } of offered) {
    const compiled = await compileToRun(findScenario(words[0]), { ...reading, inventories });
    const { program, folder, runInputs } = compiled;
    await showNew(compiled.diagnostics.list());
    if (!program) return [];
    if (takesInventory(program) && !program.playbook)
      throw new UsageError(NO_INVENTORY.message, 'give one with -i FILE, or several with --offer-inventory NAME=FILE');
    // Without its style, another tool's file does not read inputs from stdin.
    const shared = await runOptions(
      { ...program, commandLine: undefined },
      { words: [], args: [], vars: runInputs, flags: { ...flags, 'var-file': undefined, from: undefined } },
    );
    const served = { inventoryName, program, options: { ...shared, inventories, env, folder } };
    const { playbook } = program;
    choices.push(playbook ? await (await import('./playbook.ts')).servedPlaybook(playbook, served, warn) : served);
  }
  return choices;
}

/** The file's own warnings come again with each inventory. */
function newDiagnosticsShower(): (found: Diagnostic[]) => Promise<void> {
  const shown = new Set<string>();
  return (found) => {
    const fresh = found.filter((each) => !shown.has(JSON.stringify(each)));
    for (const each of fresh) shown.add(JSON.stringify(each));
    return showDiagnostics(fresh);
  };
}
