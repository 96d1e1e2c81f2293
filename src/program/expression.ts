import type { Span } from './span.ts';
import type { Type } from './type.ts';

/** Every computed value in a Program: templates and `${{ }}` both become this tree. */
export type Expr = ExprNode & {
  /** For the compiler alone: an emitted program has neither. */
  at?: Span;
  type?: Type;
  /** From flow analysis: this reads a secret. */
  secret?: boolean;
};

export type ExprNode =
  /** `undefined` is null here. `spelling` is a number or boolean as written (`1.10`) where printing it would differ. */
  | { kind: 'literal'; value: string | number | boolean | null; spelling?: string }
  | { kind: 'variable'; name: string }
  | { kind: 'builtin'; name: BuiltinName }
  /** Each part as text, joined. A missing value is an error. */
  | { kind: 'text'; parts: Expr[] }
  | { kind: 'list'; items: Expr[] }
  /** An entry without a key is a `spread`. */
  | { kind: 'table'; entries: { key?: Expr; value: Expr }[] }
  | { kind: 'spread'; value: Expr }
  | { kind: 'member'; object: Expr; key: Expr; optional?: boolean }
  /**
   * A function or modifier: `basename`, `parseJson`, `Math.max`. Templates also make `env(name)`, which fails when
   * the name is unset, `uuid()`, `now(format?)`, `strftime(format)`, `words(text)` and `optional(value)`, which is
   * the empty text for a missing value.
   */
  | { kind: 'call'; name: string; args: Expr[] }
  | { kind: 'method'; object: Expr; name: string; args: Expr[]; optional?: boolean }
  | { kind: 'unary'; operator: UnaryOperator; operand: Expr }
  | { kind: 'binary'; operator: BinaryOperator; left: Expr; right: Expr }
  | { kind: 'conditional'; test: Expr; yes: Expr; no: Expr }
  | { kind: 'regex'; pattern: string; flags: string }
  | { kind: 'arrow'; parameters: string[]; body: Expr }
  /** `body`, in which the parameter `name` stands for `value`. That is worked out when it is first read, if ever. */
  | { kind: 'let'; name: string; value: Expr; body: Expr }
  /** A name that an `arrow` or a `let` around it binds. */
  | { kind: 'parameter'; name: string }
  /** A hole that touches a `/` or a glob: fails when it comes out empty. `hole` is as written, such as `dir`. */
  | { kind: 'filled'; value: Expr; hole: string };

export type ExprOf<Kind extends ExprNode['kind']> = Extract<Expr, { kind: Kind }>;

export const BUILTIN_NAMES = [
  'env',
  'args',
  'steps',
  'host',
  'loop',
  'error',
  'attempt',
  'result',
  'hostname',
  'os',
  'username',
  'facts',
] as const;

export type BuiltinName = (typeof BUILTIN_NAMES)[number];

export type UnaryOperator = '!' | '-' | '+' | '~' | 'typeof';

export type BinaryOperator =
  | ('+' | '-' | '*' | '/' | '%' | '**')
  | ('&' | '|' | '^' | '<<' | '>>' | '>>>')
  | ('===' | '!==' | '<' | '<=' | '>' | '>=' | 'in')
  | ('&&' | '||' | '??');

/** A name and its value: a variable, an env entry, a header. */
export interface Binding {
  name: string;
  value: Expr;
  /** From flow analysis: the value is made from a secret, so it must not be stored. */
  secret?: boolean;
  at?: Span;
}

/** A path on the machine that runs the program. */
export interface LocalPath {
  path: Expr;
  /** The folder of the file that wrote it, relative to the scenario's. Absent when the path starts with a value. */
  base?: string;
  /** An imported file wrote it, so it is not looked for in the working directory too. */
  isOnlyInBase?: true;
}
