import type { Expr } from './expression.ts';

/**
 * Shell code with holes. A value is never written into the code: it is put in a shell variable, and the hole
 * becomes a reference to that variable, quoted to suit its place.
 */
export type Script = (string | Hole)[];

export interface Hole {
  value: Expr;
  place: HolePlace;
}

export type HolePlace =
  /** A whole bare word: a list gives one word an item. */
  | 'word'
  /** Part of a bare word, or any other place where `"${v}"` is the exact value. */
  | 'bare'
  /** Inside `"…"` or a here-document, where `${v}` is the exact value. */
  | 'double'
  /** Inside `'…'`. */
  | 'single'
  /** Inside `$'…'`. */
  | 'ansi'
  /** Arithmetic: only a whole number may go here. */
  | 'number'
  /** `{raw:…}`: the value is code. */
  | 'raw';
