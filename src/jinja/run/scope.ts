import { FUNCTIONS } from '../library/functions.ts';
import { unpack } from '../values/take.ts';
import { Callable, type JinjaValue, Undefined } from '../values/value.ts';

/** Gives the value of a name that the template does not set itself, if there is one. */
export type JinjaVariables = (name: string) => JinjaValue | undefined;

/** The names of a template, a macro or one turn of a loop. What is set in one ends with it. */
export class JinjaScope {
  readonly own = new Map<string, JinjaValue>();

  constructor(
    /** The template whose code runs here. */
    readonly template: string,
    private readonly outer: JinjaScope | JinjaVariables,
  ) {}

  inner(template = this.template): JinjaScope {
    return new JinjaScope(template, this);
  }

  get(name: string): JinjaValue {
    const { outer } = this;
    const value = this.own.has(name) ? this.own.get(name) : outer instanceof JinjaScope ? outer.get(name) : outer(name);
    if (value !== undefined) return value;
    if (FUNCTIONS.has(name)) return new Callable((given) => FUNCTIONS.call(name, given));
    return new Undefined(`\`${name}\` is undefined`);
  }

  /** Several names unpack the value. */
  set(names: string[], value: JinjaValue): this {
    const values = names.length === 1 ? [value] : unpack(value, names.length);
    for (const [at, name] of names.entries()) this.own.set(name, values[at] ?? null);
    return this;
  }
}
