import { bashForm, syntaxError } from '../../diagnostics/catalogue/shell.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { ShellSyntax } from '../lexer/syntax.ts';
import { type CommandText, HOLE } from '../source.ts';

/** Forms of bash that the grammar does not follow. Nothing is said of a command that may have one. */
const RARE_FORMS = /\bcoproc\b|\btime\s+-p\b|\balias\s|!\(|\$\{[\s|]|\b(?:for|select)\b[^\n]*[\s;)]\{(?:\s|$)/;

/** Only the first fault is told, since it may be the cause of the rest. */
export function checkSyntax({ fault }: ShellSyntax, source: CommandText, diagnostics: Diagnostics): void {
  // A raw value is code, and may supply what seems to be missing.
  if (!fault || RARE_FORMS.test(source.text) || [...source.holes.values()].some(({ modifier }) => modifier === 'raw'))
    return;
  const { start, text, lacks } = fault;
  diagnostics.report(
    syntaxError(text.replaceAll(HOLE, '…').slice(0, 40), lacks),
    source.locate(start, start + text.length),
  );
}

/** Not all of them are errors in dash: it takes `if [[ … ]]` as false, and `a &> file` as a background job. */
export function checkPosixSyntax({ bashForm: form }: ShellSyntax, source: CommandText, diagnostics: Diagnostics): void {
  if (form) diagnostics.report(bashForm(form.text), source.locate(form.start, form.start + form.text.length));
}
