import type { LogLine } from './run-log.ts';

/** Finds a text in a log, in any case, also where a long line was broken in the middle of it. */
export class LogSearch {
  readonly #wanted: string;
  /** The last line of each step and stream. */
  readonly #last = new Map<string, { line: LogLine; isFound: boolean }>();

  constructor(text: string) {
    this.#wanted = text.toLowerCase();
  }

  /** Is given the lines in their order, and gives those that this one adds to what is found. */
  take(line: LogLine): LogLine[] {
    if (this.#wanted === '') return [line];
    const found = this.peek(line);
    this.#last.set(sourceOf(line), { line, isFound: found.length > 0 });
    return found;
  }

  /** The same for a line that is still being written, and will be taken later. */
  peek(line: LogLine): LogLine[] {
    const wanted = this.#wanted;
    const text = line.text.toLowerCase();
    const before = line.continues && wanted.length > 1 ? this.#last.get(sourceOf(line)) : undefined;
    const reach = wanted.length - 1;
    if (before && (before.line.text.slice(-reach).toLowerCase() + text.slice(0, reach)).includes(wanted))
      return before.isFound ? [line] : [before.line, line];
    return text.includes(wanted) ? [line] : [];
  }
}

const sourceOf = ({ stream, step }: LogLine): string => `${stream} ${step}`;
