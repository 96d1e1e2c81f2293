import type { Span } from '../../../program/index.ts';
import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import { attempt } from '../kit/faults.ts';
import type { Code } from './values/code.ts';
import type { Namespace, Term, Use } from './values/term.ts';

/** Takes the call's place, then its arguments. Its `length` says how many of them it needs. */
export type Builtin = (use: Use, ...args: Code[]) => Code;

/** What a dialect lends to the translation of one of its templates. */
export interface Scope {
  /** `$`, and the dot unless `dot` is given. */
  root: Namespace;
  dot?: Code;
  /** In a condition, an unknown word is text. */
  wordsAreText?: boolean;
  /** A name written with no dot before it. */
  bare(name: string, use: Use): Term | undefined;
  /** The tool's own functions, which come before Sprig's. */
  functions?: Record<string, Builtin>;
  /** If present, backticks around an action are dropped, and this is told. */
  onBackticks?(at: Span): void;
  refuse(feature: string, wayRound: string, at: Span): void;
  diagnostics: Diagnostics;
}

/** Reports what cannot be translated, and then gives nothing. */
export const orRefuse = <Result>(scope: Scope, at: Span, translate: () => Result): Result | undefined =>
  attempt(translate, (fault) => void scope.refuse(fault.message, fault.help, fault.at ?? at));
