import type { Expr, ExprOf, Program } from '../../../../program/index.ts';
import { namesBoundFor } from '../../../../program/lets.ts';
import { expressionsIn } from '../../../../program/walk.ts';
import type { ValueContext } from '../../../../values/context.ts';
import { RunError } from '../../../../values/errors.ts';
import { evaluate } from '../../../../values/evaluate.ts';
import type { Value } from '../../../../values/value.ts';
import { fatalPastLimit } from '../../../past-limit.ts';
import { needsTheRun } from '../../../program-queries.ts';
import type { ProgramNames } from '../names.ts';

/** Past this many items, a `range` is cheaper to make where the script runs. */
const LONGEST_RANGE = 200;

/** Unlike the payload's folding, this has loaded the YAML and TOML libraries, and Jinja. */
const needsARun = (call: ExprOf<'call'>): boolean => needsTheRun(call) && !/(Yaml|Toml|^Jinja\.\w+)$/.test(call.name);

/** Works out what is known at build time, with the evaluator that every other target runs. */
export class Constants {
  readonly #defined: Map<string, Expr>;
  readonly #known = new Map<Expr, { value: Value } | undefined>();
  readonly #context: ValueContext;

  constructor({ variables, providers }: Program, { bound }: ProgramNames) {
    // A provider's hosts may bring variables of any name.
    const fixed = providers.length > 0 ? [] : variables.filter(({ name }) => !bound.has(name));
    this.#defined = new Map(fixed.map(({ name, value }) => [name, value]));
    const nothing = (): undefined => undefined;
    const variable = (name: string): Value => this.#ofVariable(name)?.value;
    this.#context = {
      variable,
      builtin: nothing,
      env: nothing,
      envNames: () => [],
      step: nothing,
      cwd: '/',
    };
  }

  /** Undefined for what only a run can tell, and for what would fail there. */
  of(expr: Expr): { value: Value } | undefined {
    if (!this.#known.has(expr))
      this.#known.set(expr, this.#needsNothingElse(expr, []) ? this.#evaluate(expr) : undefined);
    return this.#known.get(expr);
  }

  #ofVariable(name: string): { value: Value } | undefined {
    const value = this.#defined.get(name);
    return value && this.of(value);
  }

  #evaluate(expr: Expr): { value: Value } | undefined {
    try {
      const value = fatalPastLimit(expr.at, () => evaluate(expr, this.#context));
      const isLongRange = expr.kind === 'call' && expr.name === 'range' && (value as Value[]).length > LONGEST_RANGE;
      return isLongRange ? undefined : { value };
    } catch (error) {
      if (error instanceof RunError) return undefined;
      throw error;
    }
  }

  #needsNothingElse(expr: Expr, parameters: string[]): boolean {
    if (expr.kind === 'variable') return this.#ofVariable(expr.name) !== undefined;
    if (expr.kind === 'parameter') return parameters.includes(expr.name);
    if (expr.kind === 'builtin') return false;
    if (expr.kind === 'call' && needsARun(expr)) return false;
    return expressionsIn(expr).every((part) =>
      this.#needsNothingElse(part, [...parameters, ...namesBoundFor(part, expr)]),
    );
  }
}
