import { RunError } from '../../values/errors.ts';

export interface TextLine {
  text: string;
  /** Empty for a last line that has none. */
  end: string;
}

/** A text as lines, which gives back the very same bytes wherever nothing was changed. */
export class EditedLines {
  all: TextLine[];
  /** For new lines. */
  readonly #end: string;

  constructor(text: string) {
    const pieces = text.split('\n');
    const last = pieces.pop();
    this.all = pieces.map((piece) =>
      piece.endsWith('\r') ? { text: piece.slice(0, -1), end: '\r\n' } : { text: piece, end: '\n' },
    );
    this.#end = this.all[0]?.end ?? '\n';
    if (last) this.all.push({ text: last, end: '' });
  }

  get texts(): string[] {
    return this.all.map(({ text }) => text);
  }

  set(index: number, text: string): void {
    (this.all[index] as TextLine).text = text;
  }

  /** Puts new lines in the place of `count` old ones. */
  splice(index: number, count: number, texts: string[]): void {
    const before = this.all[index - 1];
    if (before && texts.length > 0) before.end ||= this.#end;
    const added = texts.map((text) => ({ text, end: this.#end }));
    this.all = [...this.all.slice(0, index), ...added, ...this.all.slice(index + count)];
  }

  remove(isToGo: (text: string, index: number) => boolean): void {
    this.all = this.all.filter(({ text }, index) => !isToGo(text, index));
  }

  toString(): string {
    return this.all.map(({ text, end }) => text + end).join('');
  }
}

/** A line may end in a newline, as the text of a file does. */
export function oneLine(text: string, name: string): string {
  const line = text.replace(/\r?\n$/, '');
  if (/[\r\n]/.test(line)) throw new RunError(`\`${name}\` has several lines`, 'for several lines, use `block`');
  if (line === '' && name !== 'value') throw new RunError(`\`${name}\` is empty`);
  return line;
}
