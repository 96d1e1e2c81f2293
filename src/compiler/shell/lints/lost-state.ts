import { lostState } from '../../diagnostics/catalogue/shell.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { type ShellSyntax, spelling } from '../lexer/syntax.ts';
import type { CommandText } from '../source.ts';

/** Warns of a step that is only `cd` or `export`, whose author expects it to reach the next step. */
export function checkLostState({ commands }: ShellSyntax, source: CommandText, diagnostics: Diagnostics): void {
  const [only, ...others] = commands.filter((command) => !command.isTestedOrSubstituted);
  const [word, argument] = only?.words ?? [];
  if (!word || !argument || others.length > 0) return;
  const program = spelling(word);
  if (program === 'cd' || (program === 'export' && spelling(argument) !== '-p'))
    diagnostics.report(lostState(program), source.locate(word.start, word.end));
}
