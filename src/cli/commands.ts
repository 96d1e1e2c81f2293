import { existsSync } from 'node:fs';
import { UsageError } from '../values/errors.ts';
import { nearest } from '../values/nearest.ts';
import { findFileFlag } from './file-flag.ts';
import { commandNamed, type Subcommand } from './subcommand.ts';
import { write } from './terminal.ts';
import { showVersion } from './usage.ts';

export const COMMANDS: Subcommand[] = [
  { name: 'build', summary: 'Compile a scenario to one file that runs alone', load: () => import('./build.ts') },
  { name: 'interpret', alias: 'run', summary: 'Run a scenario directly', load: () => import('./interpret.ts') },
  { name: 'check', alias: 'validate', summary: 'Find mistakes, and run nothing', load: () => import('./check.ts') },
  {
    name: 'vendor',
    summary: 'Fetch the packages that a scenario installs from folders',
    load: () => import('./vendor.ts'),
  },
  { name: 'exec', summary: 'Run one command on many hosts', load: () => import('./exec/index.ts') },
  { name: 'list', summary: "Show a scenario's entry points, inputs and steps", load: () => import('./list.ts') },
  {
    name: 'inspect',
    summary: 'Show what a bundle would do, or what changed between two',
    load: () => import('./inspect.ts'),
  },
  { name: 'report', summary: "Make a page from a run's JSON report", load: () => import('./report.ts') },
  {
    name: 'resolve',
    summary: 'Show the merged scenario, with where each value came from',
    load: () => import('./resolve.ts'),
  },
  { name: 'convert', summary: "Write another tool's file as a native one", load: () => import('./convert.ts') },
  { name: 'schema', summary: 'Print the JSON Schema, for editors', load: () => import('./schema.ts') },
  { name: 'graph', summary: 'Draw the steps as text, Mermaid or DOT', load: () => import('./graph/index.ts') },
  { name: 'init', summary: 'Write a scenario to start from', load: () => import('./init.ts') },
  { name: 'mcp', summary: 'Serve the public sequences as MCP tools', load: () => import('./mcp/index.ts') },
  { name: 'lsp', summary: 'Serve an editor as a language server', load: () => import('./lsp.ts') },
  {
    name: 'completion',
    summary: 'Print completion for bash, zsh or fish',
    load: () => import('./completion/index.ts'),
  },
];

export async function runCommand(argv: string[]): Promise<number> {
  const [first, ...rest] = argv;
  if (first === 'help' && rest[0]) return runCommand([rest[0], '--help']);
  if (first === undefined || first === 'help' || first === '-h' || first === '--help') {
    await write(first === undefined ? 'stderr' : 'stdout', overview());
    return first === undefined ? 2 : 0;
  }
  if (['-V', '--version', 'version'].includes(first)) return showVersion();
  const fileFlag = findFileFlag(argv);
  // As in `dyngle --config FILE run NAME`.
  if (fileFlag?.index === 0 && commandNamed(argv[fileFlag.length], COMMANDS))
    return runCommand([...argv.slice(fileFlag.length, fileFlag.length + 1), ...argv.toSpliced(fileFlag.length, 1)]);
  // scenario-rs's own command line, `scc -c FILE`, has no command.
  if (first.startsWith('-')) return runCommand(['interpret', ...argv]);
  const command = commandNamed(first, COMMANDS);
  if (command) return (await command.load()).run(rest, COMMANDS);
  const near = nearest(
    first,
    COMMANDS.flatMap(({ name, alias }) => [name, alias ?? name]),
  );
  const help = existsSync(first)
    ? `to run that file: scc interpret ${first}`
    : near
      ? `did you mean ${near}?`
      : 'scc --help lists the commands';
  throw new UsageError(`there is no command "${first}"`, help);
}

function overview(): string {
  const lines = COMMANDS.map(
    ({ name, alias, summary }) => `  ${(alias ? `${name}, ${alias}` : name).padEnd(17)}${summary}`,
  );
  return `scc, the scenario compiler

Usage: scc COMMAND [FILE] [OPTIONS]

Commands:
${lines.join('\n')}

With no FILE: $SCC_SCENARIO, then scenario.toml, .yaml or .yml. A bare name is also looked up in $SCC_PATH.
scc COMMAND --help shows a command's options; scc -V the version. To begin: scc init
`;
}
