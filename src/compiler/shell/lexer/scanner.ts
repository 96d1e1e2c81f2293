import { HOLE } from '../source.ts';
import type { HoleSlot, Quoting, ShellSyntax } from './syntax.ts';

export const MAX_NESTING = 64;

export class NestedTooDeeply extends Error {
  constructor(readonly offset: number) {
    super('shell code is nested too deeply');
  }
}

/** A cursor over a command, or over a part that the shell reads a second time: backticks, a here-document. */
export class ShellScanner {
  position = 0;
  #closers: Map<number, number> | undefined;

  constructor(
    readonly text: string,
    readonly syntax: ShellSyntax,
    /** Turns a position in `text` into an offset in the whole command. */
    readonly origin: (position: number) => number = (position) => position,
    /** Escapes an edit's text for the whole command, as backticks need. */
    private readonly encode: (text: string) => string = (text) => text,
    private depth = 0,
  ) {}

  get done(): boolean {
    return this.position >= this.text.length;
  }

  peek(ahead = 0): string {
    return this.text.charAt(this.position + ahead);
  }

  /** What a text or a sticky pattern matches here, if it does. */
  sees(wanted: string | RegExp): string | undefined {
    if (typeof wanted === 'string') return this.text.startsWith(wanted, this.position) ? wanted : undefined;
    wanted.lastIndex = this.position;
    return wanted.exec(this.text)?.[0];
  }

  take(wanted: string | RegExp): string | undefined {
    const found = this.sees(wanted);
    this.position += found?.length ?? 0;
    return found;
  }

  /** `text` has just been taken. */
  noteBashForm(text: string): void {
    this.syntax.bashForm ??= { start: this.origin(this.position - text.length), text };
  }

  /** Takes the hole that is here. */
  takeSlot(quoting: Quoting): HoleSlot {
    const slot = this.syntax.slots.get(this.origin(this.position++)) as HoleSlot;
    slot.quoting = quoting;
    return slot;
  }

  slotsIn(start: number, end: number): HoleSlot[] {
    const slots: HoleSlot[] = [];
    for (let at = start; at < end; at++) {
      if (this.text[at] === HOLE) slots.push(this.syntax.slots.get(this.origin(at)) as HoleSlot);
    }
    return slots;
  }

  replace(start: number, end: number, text: string): void {
    this.syntax.edits.push({ start: this.origin(start), end: this.origin(end), text: this.encode(text) });
  }

  noteFault(position: number, text: string, lacks?: string): void {
    this.syntax.fault ??= { start: this.origin(position), text, lacks };
  }

  /** Calls `read` until `closer` is taken. It is a fault of the `opener` at `start` if the text ends first. */
  readUntil(closer: string, opener: string, start: number, read: () => void): void {
    while (!this.done && !this.sees(closer)) read();
    if (!this.take(closer)) this.noteFault(start, opener, closer);
  }

  nested(read: () => void): void {
    if (++this.depth > MAX_NESTING) throw new NestedTooDeeply(this.origin(this.position - 1));
    read();
    this.depth--;
  }

  /** A scanner for text that was taken from this one's. `place` turns a position in that text into one in this. */
  view(text: string, place: (position: number) => number, encode = (inner: string): string => inner): ShellScanner {
    const origin = (position: number): number => this.origin(place(position));
    return new ShellScanner(text, this.syntax, origin, (inner) => this.encode(encode(inner)), this.depth);
  }

  /** Whether `((` here opens arithmetic, and not two subshells as in `((a); b)`. */
  seesArithmetic(): boolean {
    if (!this.sees('((')) return false;
    this.#closers ??= matchParentheses(this.text);
    const inner = this.#closers.get(this.position + 1);
    return inner === undefined || this.text[inner + 1] === ')';
  }
}

function matchParentheses(text: string): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  for (const { 0: bracket, index } of text.matchAll(/[()]/g)) {
    if (bracket === '(') open.push(index);
    else if (open.length > 0) closers.set(open.pop() as number, index);
  }
  return closers;
}
