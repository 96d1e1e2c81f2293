import type { Expr } from '../program/index.ts';
import type { ValueContext } from './context.ts';
import { toInteger } from './convert.ts';
import { fail, misfit, type Subject } from './faults.ts';
import { asNumber } from './numbers.ts';
import { asList, asTable } from './operators.ts';
import { toText } from './text.ts';
import { isTable, type Table, type Value } from './value.ts';

type Callback = (...values: Value[]) => Value;

/** Functions and regexes exist only here, so neither can ever be a value. */
export interface Argument {
  expr: Expr;
  value?: Value;
  callback?: Callback;
}

const MAX_TEXT = 64 * 1024 * 1024;

/** The arguments of one call, each read as the type that the function needs. */
export class Arguments {
  constructor(
    readonly call: Expr,
    readonly all: Argument[],
    readonly context: ValueContext,
    readonly evaluate: (expr: Expr) => Value,
  ) {}

  has(index: number): boolean {
    return index < this.all.length;
  }

  what(index: number): Subject {
    return this.all[index]?.expr ?? fail(this.call, 'lacks an argument');
  }

  value(index: number): Value {
    return this.all[index]?.value;
  }

  values(): Value[] {
    return this.all.map(({ value }) => value);
  }

  text(index: number): string {
    const value = this.value(index);
    if (Array.isArray(value) || isTable(value)) misfit(this.what(index), 'text', value);
    return toText(value, this.what(index));
  }

  number(index: number): number {
    return asNumber(this.value(index), this.what(index));
  }

  integer(index: number): number {
    return toInteger(this.number(index), this.what(index));
  }

  list(index: number): Value[] {
    return asList(this.value(index), this.what(index));
  }

  table(index: number): Table {
    return asTable(this.value(index), this.what(index));
  }

  callback(index: number): Callback {
    return this.all[index]?.callback ?? fail(this.what(index), 'must be a function, such as `x => x.name`');
  }

  pattern(index: number): string | RegExp {
    const expr = this.all[index]?.expr;
    return expr?.kind === 'regex' ? new RegExp(expr.pattern, expr.flags) : this.text(index);
  }

  /** Refuses a result that is too large before it is made. */
  limit(size: number, unit = 'characters', most = MAX_TEXT): void {
    if (size > most) fail(this.call, `would have ${size} ${unit}, and the limit is ${most}`);
  }
}

/** What a function or a method does. */
export type Implementation = (args: Arguments) => Value;
