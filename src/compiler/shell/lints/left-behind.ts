import { jobLeftBehind } from '../../diagnostics/catalogue/shell.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { ShellSyntax } from '../lexer/syntax.ts';
import type { CommandText } from '../source.ts';

/** Warns of a command with `ready` that ends in `&`: its shell ends at once, and only that is watched and stopped. */
export function checkLeftBehind({ commands }: ShellSyntax, source: CommandText, diagnostics: Diagnostics): void {
  const last = commands.findLast((command) => !command.isTestedOrSubstituted);
  const [program] = last?.operator === '&' ? last.words : [];
  if (program) diagnostics.report(jobLeftBehind(), source.locate(program.start, program.end));
}
