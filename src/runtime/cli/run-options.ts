import type { Program } from '../../program/index.ts';
import { splitSelector } from '../../program/selector.ts';
import { UsageError } from '../../values/errors.ts';
import type { GivenInput } from '../../values/given-input.ts';
import type { Warn } from '../env/scanner.ts';
import { readVariableFile } from '../inputs/variable-file.ts';
import type { RunOptions } from '../options.ts';
import type { RunArguments } from './arguments.ts';
import { vaultOf } from './vault-of.ts';

/** What the command line says about a run. Reads the variable files. */
export async function runOptions(
  program: Program,
  { words, args, vars, flags }: RunArguments,
  warn?: Warn,
  vault = vaultOf(flags),
): Promise<Omit<RunOptions, 'folder'>> {
  if (words.length > 1 && !program.commandLine?.bareArguments) {
    const help = 'give each input its own --var NAME=VALUE, and put arguments for the entry point after --';
    throw new UsageError(`only one entry point can be named, but ${words.length} words are not options`, help);
  }
  if (flags.check && flags['dry-run'])
    throw new UsageError('--check cannot be used with --dry-run', 'a check looks at the hosts, and a dry run does not');
  if (flags['fail-on-change'] && !flags.check)
    throw new UsageError('--fail-on-change needs --check', 'without it the changes would be made');
  const clash = flags.preflight && ['no-preflight', 'dry-run', 'check', 'history', 'undo'].find((name) => flags[name]);
  if (clash) throw new UsageError(`--preflight cannot be used with --${clash}`);
  const list = (name: string): string[] | undefined => {
    const items = flags[name]?.flatMap(splitSelector);
    if (items?.length === 0) throw new UsageError(`--${name} names nothing`);
    return items;
  };
  const options: Omit<RunOptions, 'folder'> = {
    cwd: process.cwd(),
    env: process.env,
    entry: words[0],
    args: [...words.slice(1), ...args],
    inputs: await givenInputs({ vars, flags }, warn, vault),
    vault,
    flags,
    inventories: flags.inventory,
    strict: 'strict' in flags,
    envFiles: flags['env-file'],
    dryRun: 'dry-run' in flags,
    check: 'check' in flags,
    diff: 'diff' in flags,
    failOnChange: 'fail-on-change' in flags,
    preflight: flags['no-preflight'] ? false : flags.preflight && true,
    visit: visitOf(program, flags, words),
    allowDowngrade: 'allow-downgrade' in flags,
    local: 'local' in flags,
    only: list('only'),
    skip: list('skip'),
    limit: list('limit'),
    resume: 'resume' in flags,
    from: flags.from?.at(-1),
    unfinishedHosts: 'unfinished-hosts' in flags,
    knownHosts: flags['known-hosts']?.at(-1),
    acceptNewHostKeys: 'accept-new-host-keys' in flags,
  };
  if (!program.commandLine) return options;
  const { styledInputs } = await import('./other-styles.ts');
  return { ...options, inputs: await styledInputs(program, options) };
}

function visitOf({ history }: Program, flags: RunArguments['flags'], words: string[]): RunOptions['visit'] {
  const visit = (['history', 'undo'] as const).find((name) => flags[name]);
  if (!visit) return undefined;
  if (!history) throw new UsageError(`--${visit} needs a scenario that keeps a history`, 'set `history` to true in it');
  const other = ['undo', 'dry-run', 'resume', 'from', 'only', 'skip'].find((name) => name !== visit && flags[name]);
  if (other) throw new UsageError(`--${visit} cannot be used with --${other}`);
  if (words.length > 0) throw new UsageError(`--${visit} takes no entry point: all of them share one history`);
  return visit;
}

/** Weakest first. */
export async function givenInputs(
  { vars, flags }: Pick<RunArguments, 'vars' | 'flags'>,
  warn?: Warn,
  vault = vaultOf(flags),
): Promise<GivenInput[]> {
  const fromFiles: GivenInput[][] = [];
  for (const path of flags['var-file'] ?? []) fromFiles.push(await readVariableFile(path, process.env, warn, vault));
  return [...fromFiles.flat(), ...vars];
}
