/** Lines that wrap into rows. A line that is filtered out has none. */
export interface Lines<Row> {
  first: number;
  /** One past the last. */
  end: number;
  rowsOf(line: number): Row[];
}

interface PagerPosition {
  line: number;
  row: number;
}

/** A window on lines that may still grow. It wraps only what it shows, and stays put once it is scrolled. */
export class Pager {
  /** Absent while it follows the end. */
  #top: PagerPosition | undefined;

  get isFollowing(): boolean {
    return this.#top === undefined;
  }

  follow(): void {
    this.#top = undefined;
  }

  rewind(): void {
    this.#top = { line: 0, row: 0 };
  }

  visible<Row>(lines: Lines<Row>, height: number): Row[] {
    return forward(lines, this.#top ?? lastPage(lines, height), height).map(({ shown }) => shown);
  }

  /** Up for a negative number of rows. */
  scroll(lines: Lines<unknown>, height: number, rows: number): void {
    const from = this.#top ?? lastPage(lines, height);
    const top = rows < 0 ? backward(lines, from, -rows) : forward(lines, from, rows + 1)[rows];
    this.#top = top && forward(lines, top, height + 1).length > height ? top : undefined;
  }
}

const lastPage = (lines: Lines<unknown>, height: number): PagerPosition =>
  backward(lines, { line: lines.end, row: 0 }, height);

function forward<Row>(lines: Lines<Row>, from: PagerPosition, count: number): (PagerPosition & { shown: Row })[] {
  const found: (PagerPosition & { shown: Row })[] = [];
  for (let line = Math.max(from.line, lines.first); line < lines.end && found.length < count; line++)
    for (const [row, shown] of lines.rowsOf(line).entries())
      if (line > from.line || row >= from.row) found.push({ line, row, shown });
  return found.slice(0, count);
}

function backward(lines: Lines<unknown>, from: PagerPosition, count: number): PagerPosition {
  let { line, row } = from;
  for (row -= count; row < 0 && line > lines.first; ) row += lines.rowsOf(--line).length;
  return { line, row: Math.max(0, row) };
}
