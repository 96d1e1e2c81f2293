import { makeList, makeScalar, makeTable, setField } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode, spanWithin } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import { templateAt } from './template.ts';

/** The same data, with each scalar changed. */
export function mapScalars(node: Node, change: (scalar: ScalarNode) => Node): Node {
  if (node.kind === 'scalar') return change(node);
  if (node.kind === 'list')
    return makeList(
      node.items.map((item) => mapScalars(item, change)),
      node.span,
    );
  const table = makeTable(node.span);
  for (const entry of entriesOf(node)) setField(table, entry.key, mapScalars(entry.node, change), entry.keySpan);
  return table;
}

/** The tool's texts as the lines of one, whose positions lead back to each. */
export function joinTexts(lines: ScalarNode[], at: Span): ScalarNode {
  const locate = (offset: number, length: number): Span => {
    let rest = offset;
    for (const line of lines) {
      if (rest <= line.text.length) return spanWithin(line, rest, length);
      rest -= line.text.length + 1;
    }
    return at;
  };
  return { ...makeScalar(lines.map((line) => line.text).join('\n'), at), locate };
}

/** Templates as the lines of one, whose positions lead back to each. */
export const joinLines = (lines: ScalarNode[], at: Span): ScalarNode =>
  templateAt(at, ...lines.flatMap((line, index) => (index > 0 ? ['\n', line] : [line])));

/** A part of a text, which keeps its positions. */
export const sliceText = (node: ScalarNode, start: number, end?: number): ScalarNode => ({
  ...makeScalar(node.text.slice(start, end).trimEnd(), node.span),
  locate: (offset, length) => spanWithin(node, start + offset, length),
});
