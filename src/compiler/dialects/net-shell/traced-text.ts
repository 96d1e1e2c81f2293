import { makeList, makeTable, setField } from '../../../files/documents/build.ts';
import type { FaultLog } from '../../../files/documents/faults.ts';
import { entriesOf, type Node, spanWithin } from '../../../files/documents/node.ts';
import { parseText } from '../../../files/documents/parse.ts';
import type { SourceText } from '../../../files/documents/source.ts';
import type { Span } from '../../../program/index.ts';

/** Text that was made from a file, with the offset in that file of each character. */
export interface TracedSource {
  text: string;
  origins: number[];
}

export const traced = ({ text }: SourceText): TracedSource => ({
  text,
  origins: Array.from({ length: text.length }, (_, index) => index),
});

/** Text that all stands for one place. */
export const tracedTo = (text: string, origin = 0): TracedSource => ({
  text,
  origins: new Array<number>(text.length).fill(origin),
});

export const sliced = ({ text, origins }: TracedSource, start: number, end?: number): TracedSource => ({
  text: text.slice(start, end),
  origins: origins.slice(start, end),
});

export const joined = (parts: TracedSource[]): TracedSource => ({
  text: parts.map(({ text }) => text).join(''),
  origins: parts.flatMap(({ origins }) => origins),
});

/** Parses it as YAML whose positions, and faults, point into the file. */
export async function parseTraced(made: TracedSource, source: SourceText, log: FaultLog): Promise<Node | undefined> {
  const lineStarts = [0, ...[...made.text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const originOf = (offset: number): number => made.origins[offset] ?? source.text.length;
  const move = ({ line, column, length }: Span): Span => {
    const start = (lineStarts[line - 1] ?? 0) + column - 1;
    return source.span(originOf(start), Math.max(originOf(start), originOf(start + length - 1)) + 1);
  };
  const node = await parseText(made.text, 'yaml', source.file, {
    addSource: () => {},
    report: (message, at, notes = []) =>
      log.report(
        message,
        move(at),
        notes.map((note) => ({ ...note, at: move(note.at) })),
      ),
  });
  return node && moved(node, move);
}

function moved(node: Node, move: (span: Span) => Span): Node {
  const span = move(node.span);
  if (node.kind === 'scalar')
    return { ...node, span, locate: (offset, length) => move(spanWithin(node, offset, length)) };
  if (node.kind === 'list')
    return makeList(
      node.items.map((item) => moved(item, move)),
      span,
    );
  const table = makeTable(span);
  for (const entry of entriesOf(node)) setField(table, entry.key, moved(entry.node, move), move(entry.keySpan));
  return table;
}
