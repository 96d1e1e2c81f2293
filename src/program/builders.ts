import type { BinaryOperator, BuiltinName, Expr, Hole, HolePlace, Span, Type, UnaryOperator } from './index.ts';

type Plain = string | number | boolean | null;

/** Inside another expression, a literal is written bare. */
export type Operand = Expr | Plain;

const node = (operand: Operand): Expr =>
  typeof operand === 'object' && operand !== null ? operand : { kind: 'literal', value: operand };

const member = (object: Operand, key: Operand): Expr => ({ kind: 'member', object: node(object), key: node(key) });

/** The short calls in which emitted programs and dialects write expressions, holes and places. */
export const builders = {
  literal: (value: Plain, spelling?: string): Expr => ({ kind: 'literal', value, ...(spelling && { spelling }) }),
  variable: (name: string): Expr => ({ kind: 'variable', name }),
  builtin: (name: BuiltinName): Expr => ({ kind: 'builtin', name }),
  parameter: (name: string): Expr => ({ kind: 'parameter', name }),
  text: (...parts: Operand[]): Expr => ({ kind: 'text', parts: parts.map(node) }),
  list: (items: Operand[]): Expr => ({ kind: 'list', items: items.map(node) }),
  table: (entries: ([Operand, Operand] | [Operand])[]): Expr => ({
    kind: 'table',
    entries: entries.map((entry) =>
      entry.length === 2 ? { key: node(entry[0]), value: node(entry[1]) } : { value: node(entry[0]) },
    ),
  }),
  spread: (value: Operand): Expr => ({ kind: 'spread', value: node(value) }),
  member,
  call: (name: string, ...args: Operand[]): Expr => ({ kind: 'call', name, args: args.map(node) }),
  method: (object: Operand, name: string, ...args: Operand[]): Expr => ({
    kind: 'method',
    object: node(object),
    name,
    args: args.map(node),
  }),
  optional: (access: Expr): Expr => Object.assign(access, { optional: true }),
  unary: (operator: UnaryOperator, operand: Operand): Expr => ({ kind: 'unary', operator, operand: node(operand) }),
  binary: (left: Operand, operator: BinaryOperator, right: Operand): Expr => ({
    kind: 'binary',
    operator,
    left: node(left),
    right: node(right),
  }),
  conditional: (test: Operand, yes: Operand, no: Operand): Expr => ({
    kind: 'conditional',
    test: node(test),
    yes: node(yes),
    no: node(no),
  }),
  regex: (pattern: string, flags: string): Expr => ({ kind: 'regex', pattern, flags }),
  arrow: (parameters: string[], body: Operand): Expr => ({ kind: 'arrow', parameters, body: node(body) }),
  /** Each value may read the names before it. */
  letIn: (bindings: [string, Operand][], body: Operand): Expr =>
    bindings.reduceRight<Expr>(
      (inner, [name, value]) => ({ kind: 'let', name, value: node(value), body: inner }),
      node(body),
    ),
  filled: (value: Operand, hole: string): Expr => ({ kind: 'filled', value: node(value), hole }),
  /** Gives an expression the outermost part of its type: what a list or a table holds is not kept. */
  typed: (is: Type['is'], value: Expr): Expr => ({
    ...value,
    type: is === 'list' ? { is, items: { is: 'unknown' } } : is === 'table' ? { is, fields: {} } : { is },
  }),
  hole: (value: Operand, place: HolePlace = 'word'): Hole => ({ value: node(value), place }),
  at: (file: string, line: number, column: number, length: number): Span => ({ file, line, column, length }),
};

export type Builders = typeof builders;
