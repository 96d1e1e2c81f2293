import { resolve } from 'node:path';
import type { Composition } from '../compiler/dialects/dialect.ts';
import { DIALECTS } from '../compiler/dialects/index.ts';
import { packageVersion } from '../compiler/package.ts';
import { PLAYBOOK_FORMAT } from '../compiler/playbook/recognise.ts';
import type { RunArguments } from '../runtime/cli/arguments.ts';
import { vaultOf } from '../runtime/cli/vault-of.ts';
import { flagLines } from '../usage/describe.ts';
import type { Flag } from '../usage/flags.ts';
import type { Vault } from '../vault/vault.ts';
import { parseCommandLine } from './parse.ts';
import { write } from './terminal.ts';

export interface Usage {
  /** What follows `scc`. */
  synopsis: string;
  summary: string;
  flags: Flag[];
  /** In place of those, when FILE is a playbook. */
  playbookFlags?: Flag[];
  /** The words that may stand for a name in the synopsis, for completion. */
  choices?: Record<string, string[]>;
}

export const ENV_FLAG: Flag = { name: 'env', value: 'NAME', help: 'Lay this entry of [environments] over the file' };
export const VAR_FLAG: Flag = {
  name: 'var',
  short: 'r',
  alias: 'required-variables',
  value: 'NAME=VALUE',
  help: "Replace a defined variable, or set an input's default",
};
export const FROM_FLAG: Flag = {
  name: 'from',
  value: 'TOOL',
  choices: ['native', PLAYBOOK_FORMAT, ...DIALECTS.map(({ name }) => name)],
  help: "The file's format, if its shape does not tell",
};
export const COMPOSITION_FLAGS: Flag[] = [
  { name: 'file', short: 'f', value: 'FILE', yieldsToInput: true, help: "Given several times: sflow's files to merge" },
  {
    name: 'missable-tasks',
    short: 'M',
    value: 'GLOB',
    yieldsToInput: true,
    help: 'Tasks that the merged files may name without having them',
  },
];
export const STRICT_FLAG: Flag = { name: 'strict', yieldsToInput: true, help: 'Treat warnings as errors' };
export const FORMAT_FLAG: Flag = { name: 'format', value: 'FORMAT', choices: ['text', 'json'], help: 'What to print' };

/** The first `-f` has become the command's FILE by now. */
export function compositionOf(flags: RunArguments['flags']): Composition | undefined {
  const { file = [], 'missable-tasks': missable = [] } = flags;
  return file.length + missable.length > 0 ? { files: file.map((each) => resolve(each)), missable } : undefined;
}

/** What `--env`, `--from`, `-f`, `-i` and `--vault-password-file` tell the compiler. */
export const readingOptions = (
  flags: RunArguments['flags'],
): { env?: string; from?: string; composition?: Composition; inventories?: string[]; vault: Vault } => ({
  env: flags.env?.at(-1),
  from: flags.from?.at(-1),
  composition: compositionOf(flags),
  inventories: flags.inventory,
  vault: vaultOf(flags),
});

const COMMON_FLAGS: Flag[] = [
  { name: 'log-level', short: 'l', value: 'LEVEL', help: 'With debug, a bug in scc shows its stack' },
  { name: 'help', short: 'h', help: 'Show this help' },
];

/** A command's own flags, and those of every command that they do not replace. */
export const flagsOf = ({ flags }: Usage): Flag[] => [
  ...flags,
  ...COMMON_FLAGS.filter(({ name }) => !flags.some((own) => own.name === name)),
];

/** The parsed command line, or nothing when it asked for help, which has then been shown. */
export async function readCommandLine(argv: string[], usage: Usage): Promise<RunArguments | undefined> {
  const flags = flagsOf(usage);
  const parsed = await parseCommandLine(argv, flags);
  if (!parsed.flags.help) return parsed;
  await showUsage({ ...usage, flags });
  return undefined;
}

export async function showUsage({ synopsis, summary, flags }: Usage): Promise<void> {
  await write(
    'stdout',
    `${summary}\n\nUsage: scc ${synopsis}\n\nOptions:\n${flagLines(flags)
      .map((line) => `  ${line.trimEnd()}\n`)
      .join('')}`,
  );
}

export async function showVersion(): Promise<number> {
  await write('stdout', `scc ${packageVersion()}\n`);
  return 0;
}
