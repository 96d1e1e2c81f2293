import type { Entry, Expr, InputShape, Type } from '../../program/index.ts';

/** An outermost expression, and what its place in the scenario needs it to be. */
export interface ExpectedExpression {
  expr: Expr;
  expected: Expectation;
}

export type Expectation =
  | 'any'
  | 'condition'
  /** A string, number or boolean. */
  | 'text'
  /** Text, or a list of it: a bare word of a command, a host selector. */
  | 'words'
  /** A `list` node whose items are each `words`: a list field of an operation. */
  | 'items'
  /** A number, or text that is converted when the program runs: a port, a count, a duration. */
  | 'quantity'
  /** Shell arithmetic: numbers only. */
  | 'number'
  /** A list or a table. */
  | 'iterable'
  | 'list'
  /** A value for this input; text is converted when the program runs. */
  | InputShape;

/** One place that a value may have come from, which is all the type checker needs to know about scopes. */
export type ValueOrigin =
  | { from: 'declaration'; type: Type }
  | { from: 'value'; expr: Expr }
  /** What a loop binds: the item of a list, or a table's `{ key, value }`; with two names, the first or second. */
  | { from: 'item'; of: Expr; half?: 0 | 1 }
  | { from: 'table'; fields: Record<string, ValueOrigin[]> }
  | { from: 'list'; items: ValueOrigin[] };

/**
 * What flow analysis found for each `variable` and `builtin` node, and for each `steps.NAME` member node as a whole.
 * A read that is absent was reported already, and has the type `unknown`.
 */
export type Reads = Map<Expr, { origins: ValueOrigin[]; maybeUnset: boolean }>;

/** What lowering tells flow analysis beside the Program. */
export interface FlowOptions {
  /** Private sequences and tasks that nothing uses. They may expect names of a caller. */
  unreached: Entry[];
  /** Part of the file could not be read, so an unknown name is no news. */
  incomplete: boolean;
  /** Names whose declarations were reported already. */
  refused: Set<string>;
  /** Defined variables that were used by splicing their text, and so leave no read behind. */
  spliced: string[];
  /** Holes that are text although the defined variable of their name is shell code; each with its name as written. */
  unspliced: Map<Expr, string>;
}
