// The compiler counts lines and columns from 1, and the protocol from 0. Both count columns in UTF-16 units.
import type { Location, Position, Range } from 'vscode-languageserver';
import type { Span } from '../../program/index.ts';
import type { OpenFile, OpenFiles } from './open-files.ts';

const margin = (line: number, file: OpenFile | undefined): number => (line === 0 ? (file?.markLength ?? 0) : 0);

/** From a position in the compiler's text to that in the editor's, and back. */
export const toEditor = ({ line, character }: Position, file: OpenFile | undefined): Position => ({
  line,
  character: character + margin(line, file),
});

export const fromEditor = ({ line, character }: Position, file: OpenFile): Position => ({
  line,
  character: Math.max(0, character - margin(line, file)),
});

export const startOf = ({ line, column }: Span): Position => ({ line: line - 1, character: column - 1 });

/** `file` is an absolute path here. A span of several lines is marked on its first, whose text is `excerpt`. */
export function locationOf(span: Span & { excerpt?: string }, open: OpenFiles): Location {
  const file = open.withPath(span.file);
  const start = startOf(span);
  const lineEnd = Math.max(start.character, span.excerpt?.length ?? Number.POSITIVE_INFINITY);
  const end = { ...start, character: Math.min(start.character + span.length, lineEnd) };
  const range: Range = { start: toEditor(start, file), end: toEditor(end, file) };
  return { uri: open.uriOf(span.file), range };
}
