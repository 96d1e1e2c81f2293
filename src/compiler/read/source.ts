import type { Span } from '../../runtime/program/index.ts';
import { pastLimit } from '../diagnostics/catalogue/reading.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import type { Message } from '../diagnostics/message.ts';
import { LIMITS } from '../limits.ts';
import type { ScalarNode } from './node.ts';

/** A file's text, which turns offsets into places. */
export class Source {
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
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= start) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: start - (starts[low] ?? 0) + 1, length: end - start };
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

function lineStarts(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return starts;
}

/** A fault after which reading a file cannot go on. */
export class Refusal extends Error {
  readonly reason: Message;
  readonly at: Span;

  constructor(reason: Message, at: Span) {
    super(reason.message);
    this.reason = reason;
    this.at = at;
  }
}

export function reportingRefusal<Result>(diagnostics: Diagnostics, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    diagnostics.report(error.reason, error.at);
    return undefined;
  }
}

export const tooDeep = (at: Span): Refusal =>
  new Refusal(
    pastLimit('the nesting here', LIMITS.nesting, 'levels', 'flatten it, or look for a bracket left open'),
    at,
  );
