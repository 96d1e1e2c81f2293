import type { Diagnostic } from '../compiler/diagnostics/diagnostics.ts';
import { renderDiagnostics, renderDiagnosticsJson } from '../compiler/diagnostics/render.ts';
import { hasColour, write } from './terminal.ts';

/** Text goes to stderr; JSON, being the result, to stdout. */
export function showDiagnostics(list: Diagnostic[], format = 'text'): Promise<void> {
  if (format === 'json') return write('stdout', renderDiagnosticsJson(list));
  return list.length === 0
    ? Promise.resolve()
    : write('stderr', renderDiagnostics(list, { colour: hasColour('stderr') }));
}
