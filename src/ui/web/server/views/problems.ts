import type { Diagnostic, Location } from '../../../../compiler/diagnostics/diagnostics.ts';
import { harmless } from '../../../../compiler/diagnostics/excerpt.ts';
import type { ScenarioNode } from '../../../../compiler/schema/nodes.ts';
import type { Excerpt, Problem } from '../../api.ts';
import { type Hide, hiderFor } from './hide.ts';

/** How much of a line is kept on each side of the mark, and in it. */
const CONTEXT = 100;

export function problemsOf(diagnostics: Diagnostic[], document: ScenarioNode | undefined): Problem[] {
  const hide = hiderFor(document);
  return diagnostics.map(({ severity, code, message, help, notes, ...at }) => ({
    severity,
    code,
    message: harmless(message),
    help: help && harmless(help),
    ...excerptOf(at, hide),
    notes: notes.map((note) => ({ message: harmless(note.message), ...excerptOf(note, hide) })),
  }));
}

function excerptOf({ file, line, column, length, excerpt }: Location, hide: Hide): Excerpt {
  const place = `${file}:${line}:${column}`;
  if (excerpt === undefined) return { place, line };
  const text = hide(excerpt.trimEnd());
  const [start, end] = [column - 1, column - 1 + Math.min(length, CONTEXT)];
  const before = (start > CONTEXT ? '…' : '') + text.slice(Math.max(0, start - CONTEXT), start);
  const after = text.slice(end, end + CONTEXT) + (text.length > end + CONTEXT ? '…' : '');
  return { place, line, parts: [before, text.slice(start, end) || ' ', after] };
}
