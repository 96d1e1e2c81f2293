import type { BuiltinName, Expr } from '../program/index.ts';
import type { Value } from './value.ts';

/** All that an expression can see. */
export interface ValueContext {
  /** Undefined when unset. Throws `UnknownValue` for what a dry run cannot know. */
  variable(name: string): Value;
  builtin(name: Exclude<BuiltinName, 'env' | 'steps'>): Value;
  /** `env.NAME` and `{env:NAME}`; `envNames` serves the rare use of `env` as a whole. */
  env(name: string): string | undefined;
  envNames(): string[];
  /** `steps.NAME`, by canonical name. A step that has not run is `skipped`. */
  step(name: string): Value;
  /** `facts.NAME`, of which only those that are read have been gathered. */
  fact?(name: string): Value;
  /** What is known of each host that a selector matches now. */
  hosts?(selector: string): Value[];
  /** The working directory, for `abspath`, `exists` and `readFile`. */
  cwd: string;
  /** Wraps each call that generates a value, so that a resumed run can have the same one. */
  generate?(call: Expr, make: () => Value): Value;
}

/** A value that only a real run would have. */
export class UnknownValue extends Error {
  constructor(readonly variable: string) {
    super(`${variable} is not known in a dry run`);
  }
}
