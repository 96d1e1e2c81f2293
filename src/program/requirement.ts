import type { AssertAction } from './action.ts';
import type { Expr } from './expression.ts';
import type { Span } from './span.ts';

/** One item of `requires`. */
export interface Requirement extends Omit<AssertAction, 'action'> {
  /** When absent, it is about every host that the run selects. */
  hosts?: Expr;
  /** It reads nothing of a host, so it is tested once, whichever hosts the run selects. */
  isGeneral?: true;
  at: Span;
}
