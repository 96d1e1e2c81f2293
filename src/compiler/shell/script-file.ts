import type { SourceText } from '../../files/documents/source.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { lex } from './lexer/lex.ts';
import { NestedTooDeeply } from './lexer/scanner.ts';
import { checkSyntax } from './lints/syntax-error.ts';
import { CommandText, HOLE } from './source.ts';

/** No `#!` line, or one for a shell whose grammar the lexer knows. */
const FOR_A_SHELL = /^(?!#!)|^#!.*[/ ](?:ba|da|a)?sh(?:\s|$)/;

/** What follows such a line may be data, which the shell never reads. */
const EXIT_LINE = /^exit\b/m;

/** Warns of a syntax error in the file of a `script` step. */
export function checkScriptFile(file: SourceText, shownAs: string, diagnostics: Diagnostics): void {
  const { text } = file;
  if (!FOR_A_SHELL.test(text) || text.includes(HOLE)) return;
  const source = new CommandText([{ text, locate: (offset, length) => file.span(offset, offset + length) }]);
  try {
    const syntax = lex(source);
    if (!syntax.fault || EXIT_LINE.test(text.slice(0, syntax.fault.start))) return;
    diagnostics.addSource(file.file, shownAs, text);
    checkSyntax(syntax, source, diagnostics);
  } catch (error) {
    // Only the lexer has this limit, and the shell may well take the file.
    if (!(error instanceof NestedTooDeeply)) throw error;
  }
}
