import type { JinjaValue } from '../../../../jinja/values/value.ts';
import { builders, type Operand } from '../../../../program/builders.ts';
import type { Expr } from '../../../../program/index.ts';

/** What a name of the template stands for. `constant` is its value, if that is known when building. */
export interface LoweredName {
  expr: Expr;
  constant?: JinjaValue;
  /** The parts of `loop`, which is no value of its own. */
  parts?: Map<string, Expr>;
}

/** A name that is not here is undefined. */
export type LoweredNames = ReadonlyMap<string, LoweredName>;

/** The start of each call that stands for a function of templates/sh/values/jinja.sh. */
export const SHELL_JINJA = 'Jinja.shell.';

/** A call of the shell function `jinja_NAME`, which takes and gives values. */
export const shell = (name: string, ...args: Operand[]): Expr => builders.call(SHELL_JINJA + name, ...args);

export const undefinedValue = (reason: string): Expr => shell('or_undefined', null, reason);

/** Gives the value a name, so that it is worked out once. The template's own names end in a number, so none is hidden. */
export const once = (name: string, value: Expr, use: (value: Expr) => Expr): Expr =>
  builders.letIn([[name, value]], use(builders.parameter(name)));
