import type { FindingLine } from '../findings/line.ts';
import { type Key, movedBy } from '../keys.ts';
import type { Size } from '../terminal.ts';
import { wrap, wrapWords } from '../text.ts';

/** What a run has found or done on each host, as a page to read from the top. */
export class FindingsPane {
  start = 0;
  /** As last drawn. */
  #size: Size = { columns: 0, rows: 1 };
  #rows: FindingLine[] = [];

  constructor(private readonly lines: FindingLine[]) {}

  get count(): number {
    return this.#rows.length;
  }

  press(key: Key): void {
    const { rows } = this.#size;
    this.start = movedBy(key, this.start, this.count - rows + 1, Math.max(1, rows - 1)) ?? this.start;
  }

  visible(size: Size): FindingLine[] {
    if (size.columns !== this.#size.columns) this.#rows = this.lines.flatMap((line) => rowsOf(line, size.columns));
    this.#size = size;
    this.start = Math.max(0, Math.min(this.start, this.count - size.rows));
    return this.#rows.slice(this.start, this.start + size.rows);
  }
}

/** What comes after the first row stands under its text, and not under its lead. */
function rowsOf(line: FindingLine, columns: number): FindingLine[] {
  const { indent, lead = [], text, isVerbatim, narrow } = line;
  const margin = indent + lead.reduce((sum, span) => sum + span.text.length, 0);
  if (narrow && margin > columns) return narrow.flatMap((each) => rowsOf(each, columns));
  const width = Math.max(10, columns - margin);
  const texts = isVerbatim ? wrap(text, width) : wrapWords(text, width);
  return texts.map((row, index) =>
    index === 0 ? { ...line, text: row } : { indent: margin, text: row, tone: line.tone },
  );
}
