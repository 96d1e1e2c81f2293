import { findScenario } from '../compiler/find-scenario.ts';
import { compileToRun } from '../compiler/interpretable.ts';
import { serve } from '../mcp/serve.ts';
import { toolsOf } from '../mcp/tools.ts';
import { takesInventory } from '../program/site.ts';
import { givenInputs, runOptions } from '../runtime/cli/run-options.ts';
import { INVENTORY_FLAG, NO_INVENTORY, RUN_FLAGS, VAULT_FLAG } from '../usage/flags.ts';
import { UsageError } from '../values/errors.ts';
import { showDiagnostics } from './show-diagnostics.ts';
import { write } from './terminal.ts';
import { ENV_FLAG, FROM_FLAG, readCommandLine, readingOptions, type Usage } from './usage.ts';

const FOR_EVERY_CALL =
  'var var-file env-file dry-run check diff no-preflight limit local known-hosts accept-new-host-keys'.split(' ');

export const usage: Usage = {
  synopsis: 'mcp [FILE] [OPTIONS]',
  summary: "Serve a scenario's public sequences as tools, over the Model Context Protocol.",
  flags: [
    { name: 'transport', value: 'KIND', choices: ['stdio', 'http', 'sse'], help: 'How clients connect' },
    { name: 'host', value: 'ADDRESS', help: 'Where to listen; 127.0.0.1 by default' },
    { name: 'port', value: 'PORT', help: 'The port to listen on; a free one by default' },
    INVENTORY_FLAG,
    VAULT_FLAG,
    ENV_FLAG,
    FROM_FLAG,
    ...RUN_FLAGS.filter(({ name }) => FOR_EVERY_CALL.includes(name)),
  ],
};

export async function run(argv: string[]): Promise<number> {
  const parsed = await readCommandLine(argv, usage);
  if (!parsed) return 0;
  const { words, flags } = parsed;
  const [transport = 'stdio', host, port] = [flags.transport, flags.host, flags.port].map((values) => values?.at(-1));
  if (words.length > 1) throw new UsageError('scc mcp serves one scenario');
  if (transport === 'stdio' && (host || port)) throw new UsageError('--host and --port need --transport http or sse');
  if (transport === 'stdio' && flags['var-file']?.includes('-'))
    throw new UsageError('--var-file - cannot be used: standard input carries the protocol', 'name a file');

  const warn = (message: string): void => void write('stderr', `warning: ${message}\n`);
  const { program, folder, diagnostics, runInputs } = await compileToRun(findScenario(words[0]), {
    ...readingOptions(flags),
    runInputs: await givenInputs(parsed, warn),
  });
  await showDiagnostics(diagnostics.list());
  if (!program) return 2;
  if (program.playbook)
    throw new UsageError('a playbook cannot be served as tools', 'serve a scenario that runs its bundle');
  if (takesInventory(program)) throw new UsageError(NO_INVENTORY.message, 'give one with -i FILE');
  // Without its style, another tool's file does not read inputs from stdin.
  const shared = await runOptions(
    { ...program, commandLine: undefined },
    { words: [], args: [], vars: runInputs, flags: { ...flags, 'var-file': undefined } },
  );
  const { SCC_MCP_TOKEN: token, ...env } = process.env;
  const tools = toolsOf(program, { ...shared, env, folder });
  return serve(program, tools, { transport, host, port, token }, (lines) => write('stderr', `${lines.join('\n')}\n`));
}
