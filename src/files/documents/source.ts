import type { Span } from '../../program/index.ts';
import type { ScalarNode } from './node.ts';

/** A file's text, which turns offsets into places. */
export class SourceText {
  readonly file: string;
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(file: string, text: string) {
    this.file = file;
    this.text = text;
  }

  span(start: number, end: number = start + 1): Span {
    this.#lineStarts ??= lineStarts(this.text);
    const starts = this.#lineStarts;
    const index = stretchAt(starts, start);
    return { file: this.file, line: index + 1, column: start - (starts[index] ?? 0) + 1, length: end - start };
  }

  /** The whole text as one value, for a template or a script. */
  scalar(): ScalarNode {
    const locate = (offset: number, length: number): Span => this.span(offset, offset + length);
    return { kind: 'scalar', value: this.text, text: this.text, span: this.span(0), locate };
  }

  /** The line that holds an offset. */
  lineAt(offset: number): string {
    const start = offset - this.span(offset).column + 1;
    const end = this.text.indexOf('\n', start);
    return this.text.slice(start, end < 0 ? undefined : end);
  }
}

/** Of the stretches of a text that begin at these offsets, the index of the one that holds `offset`. */
export function stretchAt(starts: number[], offset: number): number {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

function lineStarts(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return starts;
}
