import { canonicalName } from '../../../program/name.ts';
import * as messages from '../../diagnostics/catalogue/shell.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { invocation } from '../lexer/programs.ts';
import { type ShellSyntax, type SimpleCommand, spelling } from '../lexer/syntax.ts';
import type { CommandText } from '../source.ts';

export interface KnownNames {
  /** Takes a canonical name. */
  isScenarioVariable(name: string): boolean;
  envSets(name: string): boolean;
}

/** Set by the shell, the login or sudo, whatever the scenario declares. */
export const AMBIENT =
  /^(?:HOME|PATH|USER|LOGNAME|SHELL|PWD|OLDPWD|TERM|LANG|TMPDIR|TZ|IFS|HOSTNAME|OSTYPE|E?UID|PPID|RANDOM|SECONDS|LINENO|REPLY|OPTARG|OPTIND|PIPESTATUS|(?:BASH|LC|SSH|SUDO|XDG)_\w+|[^A-Za-z].*)$/;

const NAMES_ITS_ARGUMENTS = /^(?:read|local|export|declare|typeset|readonly|mapfile|readarray|getopts|let)$/;

/** Finds `${root}` written for `{root}`, which the shell would expand to nothing. */
export function checkShellVariables(
  syntax: ShellSyntax,
  source: CommandText,
  names: KnownNames,
  diagnostics: Diagnostics,
): void {
  const set = new Set([...syntax.assigned, ...syntax.commands.flatMap(namesSetBy)]);
  const loader = syntax.commands.find((command) => /^(?:\.|source|eval)$/.test(invocation(command).program));
  for (const { name, start, end, hasFallback } of syntax.reads) {
    if (set.has(name) || AMBIENT.test(name) || !names.isScenarioVariable(canonicalName(name))) continue;
    // `${PORT:-80}` is how a script reads an optional setting from its environment.
    if (names.envSets(name) || (hasFallback && name === name.toUpperCase())) continue;
    const mayBeLoaded = (loader?.words[0]?.start ?? start) < start;
    const message = mayBeLoaded ? messages.maybeShellVariable(name) : messages.notAShellVariable(name);
    diagnostics.report(message, source.locate(start, end));
  }
}

/** Tells whether a shell variable has a value for the command, as far as can be seen. */
export const setBy =
  ({ assigned, commands }: ShellSyntax, { envSets }: KnownNames) =>
  (name: string): boolean =>
    AMBIENT.test(name) ||
    envSets(name) ||
    assigned.has(name) ||
    commands.some((command) => namesSetBy(command).includes(name));

function namesSetBy(command: SimpleCommand): string[] {
  const { program, args } = invocation(command);
  const words = [...command.assignments];
  if (program === 'for' || program === 'select') words.push(...args.slice(0, 1));
  if (program === 'printf' && spelling(args[0]) === '-v') words.push(...args.slice(1, 2));
  return [...words, ...(NAMES_ITS_ARGUMENTS.test(program) ? args : [])].flatMap(
    (word) => /^\w+/.exec(spelling(word)) ?? [],
  );
}
