import * as messages from '../../diagnostics/catalogue/shell.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { invocation, programName } from '../lexer/programs.ts';
import {
  type ShellSyntax,
  type ShellWord,
  type SimpleCommand,
  slotsOf,
  spelling,
  type WordPart,
} from '../lexer/syntax.ts';

const SHELL = /^(?:ba|da|a|k|mk|z|c|tc|fi)?sh$/;
const TAKES_COMMAND_OPTION = /^(?:su|runuser|flock|script|sg)$/;
const COMMAND_OPTION = /^-[A-Za-z]*c[A-Za-z]*$|^--command$/;
const SSH_OPTION_WITH_VALUE = /^-[46AaCfGgKkMNnqsTtVvXxYy]*[BbcDEeFIiJLlmOoPpQRSWw]$/;
const PRINTS = /^(?:echo|printf)$/;

/** Warns of holes in text that another shell takes as code, where a value is no longer just text. */
export function checkSecondShell({ commands }: ShellSyntax, diagnostics: Diagnostics): void {
  const warn = (reader: string, texts: WordPart[][]): void => {
    for (const { piece, role } of texts.flatMap(slotsOf)) {
      if (piece.modifier !== 'raw' && role === 'text') diagnostics.report(messages.parsedAgain(reader), piece.at);
    }
  };
  for (const command of commands) {
    const code = codeArguments(command);
    if (code) warn(code.reader, partsOf(code.words));
    const reader = inputReader(command);
    if (reader) warn(reader, command.input);
    const pipeReader = command.operator === '|' && command.next && inputReader(command.next);
    if (pipeReader) warn(pipeReader, printedBy(command));
  }
}

const partsOf = (words: ShellWord[]): WordPart[][] => words.map((word) => word.parts);

function printedBy(command: SimpleCommand): WordPart[][] {
  const { program, args } = invocation(command);
  if (PRINTS.test(program)) return args.some((word) => spelling(word).includes('%q')) ? [] : partsOf(args);
  return program === 'cat' ? command.input : [];
}

function codeArguments(command: SimpleCommand): { reader: string; words: ShellWord[] } | undefined {
  const { program, args } = invocation(command);
  if (program === 'eval' || program === 'watch') return { reader: program, words: args };
  if (program === 'trap') return { reader: program, words: args.slice(0, 1) };
  if (program === 'ssh') return { reader: program, words: remoteCommand(args) };
  if (PRINTS.test(program)) return undefined;
  // The shell may stand anywhere: `docker exec web sh -c`, `xargs sh -c`, `find -exec sh -c`.
  const { words } = command;
  const at = words.findIndex((word) => SHELL.test(programName(word)) || TAKES_COMMAND_OPTION.test(programName(word)));
  if (at < 0) return undefined;
  const rest = words.slice(at + 1);
  const name = programName(words[at]);
  const options = SHELL.test(name) ? rest.slice(0, firstOperand(rest, /^[-+]\w*o$/i)) : rest;
  const option = options.findIndex((word) => COMMAND_OPTION.test(spelling(word)));
  const code = option < 0 ? undefined : rest[SHELL.test(name) ? options.length : option + 1];
  const joined = rest.filter((word) => !SHELL.test(name) && spelling(word).startsWith('--command='));
  return { reader: `${name} -c`, words: code ? [code] : joined };
}

function firstOperand(args: ShellWord[], takesValue: RegExp): number {
  let at = 0;
  while (/^[-+]/.test(spelling(args[at]))) at += takesValue.test(spelling(args[at])) ? 2 : 1;
  return at;
}

/** ssh takes options on both sides of the host. */
function remoteCommand(args: ShellWord[]): ShellWord[] {
  const afterHost = args.slice(firstOperand(args, SSH_OPTION_WITH_VALUE) + 1);
  return afterHost.slice(firstOperand(afterHost, SSH_OPTION_WITH_VALUE));
}

/** The program that runs this command's input as shell code, if one does. */
function inputReader(command: SimpleCommand): string | undefined {
  const { program, args } = invocation(command);
  const has = (option: RegExp): boolean => args.some((word) => option.test(spelling(word)));
  if (program === 'at' || program === 'batch') return program;
  if (program === 'su') return has(COMMAND_OPTION) ? undefined : program;
  if (program === 'sudo') return has(/^-\w*[is]/) ? program : undefined;
  if (program === 'ssh') {
    const remote = remoteCommand(args);
    return remote.length === 0 || /(?:^|[ /])(?:ba)?sh(?: -|$)/.test(remote.map(spelling).join(' '))
      ? program
      : undefined;
  }
  if (SHELL.test(program)) {
    const hasScript = firstOperand(args, /^[-+]\w*o$/i) < args.length;
    return !hasScript || has(/^-\w*s/) ? program : undefined;
  }
  const last = programName(args.at(-1));
  return /^(?:docker|podman|kubectl|chroot|lxc|nsenter)$/.test(program) && SHELL.test(last) ? last : undefined;
}
