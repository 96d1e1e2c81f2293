import type { Expr, ExprOf, Step } from '../../../../program/index.ts';
import type { Reading } from '../names/lookup.ts';
import type { Formula } from '../paths/logic.ts';

/** What has been learnt of the parts of one outermost expression. */
export interface ExpressionFindings {
  /** For variables, bound built-ins and `steps.NAME`. */
  readings: Map<Expr, Reading>;
  /** The paths on which a read gives a value. */
  presence: Map<Expr, Formula>;
  truth: Map<Expr, Formula>;
  /** The steps whose values it reads with a fallback or a test, and so can do without. */
  tested: Step[];
  /** The `let` that each parameter stands for, unless it is an arrow's. */
  lets: Map<Expr, LetValue>;
  /** Those around the part that is being visited, by name. */
  letsInScope: Map<string, LetValue | undefined>;
  /** Names are only being looked up. Whether they are set is checked later. */
  isLookingAhead?: boolean;
}

export const noFindings = (): ExpressionFindings => ({
  readings: new Map(),
  presence: new Map(),
  truth: new Map(),
  tested: [],
  lets: new Map(),
  letsInScope: new Map(),
});

export interface LetValue {
  value: Expr;
  /** The paths on which the body reads it, for each way of using it. */
  readOn: Map<ExpressionUse['need'], Formula>;
  identity?: string;
}

/** What is done with a value. */
export interface ExpressionUse {
  /** `value` must be there. With `comparison` it may be an optional input that was left out; with `nothing`, unset. */
  need: 'value' | 'comparison' | 'nothing';
  /** The field or method that is taken from it, and what is done with that. */
  by?: { expr: ExprOf<'member' | 'method'>; use: ExpressionUse };
}
