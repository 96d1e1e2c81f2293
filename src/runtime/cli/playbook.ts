// A playbook's command line, for a bundle and for `scc interpret`.

import type { Program } from '../../program/index.ts';
import { flagLines } from '../../usage/describe.ts';
import { BUNDLE_FLAGS, type Flag } from '../../usage/flags.ts';
import { PLAYBOOK_FLAGS } from '../../usage/playbook-flags.ts';
import { UsageError } from '../../values/errors.ts';
import { LISTING_FLAGS } from '../playbook/listing.ts';
import { Screen } from '../report/screen.ts';
import { parseArguments, type RunArguments } from './arguments.ts';
import { type Launch, refuseCommandLine, runWith } from './main.ts';

export async function main(program: Program, launch: Launch & { argv: string[] }): Promise<number> {
  const flags = [...PLAYBOOK_FLAGS, ...BUNDLE_FLAGS];
  let parsed: RunArguments;
  try {
    parsed = parsePlaybookArguments(launch.argv, flags);
  } catch (error) {
    return refuseCommandLine(error, program, launch.argv);
  }
  return runPlaybookWith(program, parsed, { ...launch, flags });
}

/** The usual help for an unknown option speaks of `--var`, which a playbook does not take. */
export function parsePlaybookArguments(argv: string[], flags: Flag[]): RunArguments {
  try {
    return parseArguments(argv, flags);
  } catch (error) {
    if (!(error instanceof UsageError && error.help?.includes('--var '))) throw error;
    throw new UsageError(error.message, 'variables are given as -e NAME=VALUE; --help lists the options');
  }
}

/** `launch.flags` are all that the command takes. */
export async function runPlaybookWith(program: Program, parsed: RunArguments, launch: Launch): Promise<number> {
  const { flags } = parsed;
  if (flags.help) return showHelp(launch.name, launch.flags ?? PLAYBOOK_FLAGS);
  // A listing comes as the run's value, and `--list-hosts` means something else to a scenario.
  const listing = LISTING_FLAGS.filter((name) => flags[name]);
  const translated = {
    ...flags,
    ...(flags.verbose && { 'log-level': flags['log-level'] ?? ['debug'] }),
    ...(listing.length > 0 && { 'list-hosts': undefined, listing, quiet: [] }),
  };
  return runWith(program, { ...parsed, flags: translated }, launch);
}

async function showHelp(command: string, flags: Flag[]): Promise<number> {
  const lines = [
    `Usage: ${command} -i INVENTORY [OPTIONS]`,
    '',
    'Options:',
    ...flagLines(flags).map((line) => `  ${line}`),
    '',
    'Passwords, asked for on a terminal or read from:',
    '  SCC_PASSWORD (login), SCC_SUDO_PASSWORD (sudo), SCC_PASSPHRASE (private key)',
  ];
  const screen = Screen.ofProcess();
  screen.write('stdout', `${lines.join('\n')}\n`);
  await screen.flush();
  return 0;
}
