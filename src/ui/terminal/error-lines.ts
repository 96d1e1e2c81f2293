import type { Diagnostic } from '../../compiler/diagnostics/diagnostics.ts';
import { renderDiagnostics } from '../../compiler/diagnostics/render.ts';
import { oneLine, wrapWords } from './text.ts';

const GUTTER = /^[\s\d]*\| ?/;
const ROOM_FOR_FAULT = 20;

/** A diagnostic for a narrow window. Prose wraps; an excerpt slides sideways, so that its carets stay under the fault. */
export function errorLines(diagnostic: Diagnostic, width: number): string[] {
  // Without the closing count.
  const lines = renderDiagnostics([diagnostic]).trimEnd().split('\n').slice(0, -1);
  const shift = lines.map((line) => /^\s*\|\s*\^/.exec(line)?.[0].length ?? 0).find(Boolean) ?? 0;
  const cut = Math.max(0, shift + ROOM_FOR_FAULT - width);
  return lines.flatMap((line) => {
    const gutter = GUTTER.exec(line)?.[0];
    return gutter ? oneLine(gutter + line.slice(gutter.length + cut)) : wrapWords(line, width);
  });
}
