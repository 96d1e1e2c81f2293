import type { CommandText } from '../source.ts';
import { readCommands } from './commands.ts';
import { invocation } from './programs.ts';
import { ShellScanner } from './scanner.ts';
import { type HoleSlot, markNumbers, type ShellSyntax, type ShellWord, slotsOf, spelling } from './syntax.ts';
import { ASSIGNMENT, markSubscript } from './words.ts';

/**
 * Reads POSIX sh and bash. Throws `NestedTooDeeply`, and nothing else whatever the text. The readers of commands, words,
 * quotes and expansions call each other, since a word can hold commands, as in `"$(…)"`.
 */
export function lex(source: CommandText): ShellSyntax {
  const slots = new Map<number, HoleSlot>();
  for (const [offset, piece] of source.holes) slots.set(offset, { piece, quoting: 'bare', role: 'text' });
  const syntax: ShellSyntax = { slots, edits: [], commands: [], texts: [], reads: [], assigned: new Set() };
  readCommands(new ShellScanner(source.text, syntax), 'script');
  markArithmeticArguments(syntax);
  return syntax;
}

/** Builtins that evaluate an argument as arithmetic, where bash would run a `$(…)` that it finds in a value. */
function markArithmeticArguments({ commands }: ShellSyntax): void {
  const integers = new Set<string>();
  const markIfInteger = (word: ShellWord): void => {
    if (integers.has(ASSIGNMENT.exec(spelling(word))?.[1] ?? '')) markNumbers(slotsOf(word.parts));
  };
  for (const command of commands) {
    const { program, args } = invocation(command);
    command.assignments.forEach(markIfInteger);
    if (program === 'let') markNumbers(args.flatMap((word) => slotsOf(word.parts)));
    if (!/^(?:declare|typeset|local|export|readonly|unset|read)$/.test(program)) continue;
    if (/^(?:declare|typeset|local)$/.test(program) && args.some((word) => /^-\w*i/.test(spelling(word)))) {
      for (const word of args) for (const name of /^\w+/.exec(spelling(word)) ?? []) integers.add(name);
    }
    args.forEach(markIfInteger);
    args.forEach(markSubscript);
  }
}
