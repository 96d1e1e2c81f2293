import type { Span } from '../../program/index.ts';
import type { Message } from '../../values/message.ts';

/** A place as the user knows it: `file` is relative to the working directory. */
export interface Location extends Span {
  /** The source line. */
  excerpt?: string;
}

export interface Diagnostic extends Message, Location {
  severity: 'error' | 'warning';
  /** Other places that explain it, such as the path on which a value is unset. */
  notes: (Location & { message: string })[];
}

export interface Note {
  message: string;
  at: Span;
}

/** With `strict`, warnings are errors. They keep their codes. */
export const judged = (list: Diagnostic[], strict = false): Diagnostic[] =>
  strict ? list.map((diagnostic) => ({ ...diagnostic, severity: 'error' })) : list;

const startOf = ({ file, line, column }: Span): string => `${file}:${line}:${column}`;

/** Collects all that one compilation has to say. */
export class Diagnostics {
  readonly #sources = new Map<string, { shownAs: string; text: string; lines?: string[] }>();
  // Keyed, because a sequence is checked wherever it is used and must be blamed once.
  readonly #found = new Map<string, { message: Message; at: Span; notes: Note[] }>();
  readonly #secrets = new Set<string>();
  readonly #rewordings = new Map<string, (message: string) => string>();
  #hasErrors = false;

  addSource(file: string, shownAs: string, text: string): void {
    this.#sources.set(file, { shownAs, text });
  }

  report(message: Message, at: Span, notes: Note[] = []): void {
    const key = `${message.code} ${startOf(at)} ${message.message}`;
    if (!this.#found.has(key)) this.#found.set(key, { message, at, notes });
    this.#hasErrors ||= message.code.startsWith('E');
  }

  /** Stars out a secret in every excerpt that shows its line. */
  conceal({ file, line, column, length }: Span): void {
    const source = this.#sources.get(file);
    if (!source) return;
    source.lines ??= source.text.split('\n');
    const text = source.lines[line - 1] ?? '';
    const [start, end] = [column - 1, column - 1 + length];
    const starred = text.slice(start, end).replace(/(?!^["']|["']$)./gs, '*');
    source.lines[line - 1] = text.slice(0, start) + starred + text.slice(end);
  }

  /** Keeps a secret that is written in a file out of excerpts, where no key's name would give it away. */
  hide(secret: string): void {
    for (const line of secret.split('\n')) if (line.trim()) this.#secrets.add(line.trim());
  }

  /** Changes each message about this place, as when it would show a secret that stands there. */
  reword(at: Span, change: (message: string) => string): void {
    this.#rewordings.set(startOf(at), change);
  }

  get hasErrors(): boolean {
    return this.#hasErrors;
  }

  /** By file, in the order they were read, then by position. */
  list(): Diagnostic[] {
    const files = [...this.#sources.keys()];
    return [...this.#found.values()]
      .sort(
        ({ at: a }, { at: b }) =>
          files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
      )
      .map(({ message, at, notes }) => ({
        severity: message.code.startsWith('E') ? 'error' : 'warning',
        ...message,
        message: this.#rewordings.get(startOf(at))?.(message.message) ?? message.message,
        ...this.#locate(at),
        notes: notes.map((note) => ({ message: note.message, ...this.#locate(note.at) })),
      }));
  }

  #locate(at: Span): Location {
    const source = this.#sources.get(at.file);
    if (!source) return at;
    source.lines ??= source.text.split('\n');
    const starred = (line: string | undefined, secret: string) => line?.replaceAll(secret, '*'.repeat(secret.length));
    return { ...at, file: source.shownAs, excerpt: [...this.#secrets].reduce(starred, source.lines[at.line - 1]) };
  }
}
