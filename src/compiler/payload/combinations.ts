import type { Value } from '../../values/value.ts';

/** Thrown for a value that only a run has. */
export class NotKnown {
  /** Such as "the input `archive`". */
  constructor(readonly cause: string) {}
}

/** Thrown by `pick` for a choice that is still open, so that the work is done again for each option. */
class ChoiceNeeded {
  constructor(
    readonly key: object,
    readonly options: unknown[],
  ) {}
}

const MOST_COMBINATIONS = 100_000;

/** One of an input's `choices`, one of a loop's items, one of a step's hosts and so on: all that a path can vary with. */
export class Combination {
  readonly #values = new Map<object, Value>();

  constructor(readonly picks = new Map<object, unknown>()) {}

  /** The option that this combination has for `key`, which is the input, list or selector that offers them. */
  pick<Option>(key: object, options: () => Option[]): Option {
    if (!this.picks.has(key)) throw new ChoiceNeeded(key, options());
    return this.picks.get(key) as Option;
  }

  remember(key: object, compute: () => Value): Value {
    if (!this.#values.has(key)) this.#values.set(key, compute());
    return this.#values.get(key);
  }
}

/** Runs `compute` for each combination of the choices that it asks for, and of no others. */
export function forEachCombination<Result>(compute: (combination: Combination) => Result): (Result | NotKnown)[] {
  const combinations = [new Combination()];
  const results: (Result | NotKnown)[] = [];
  for (const combination of combinations) {
    try {
      results.push(compute(combination));
    } catch (thrown) {
      if (thrown instanceof NotKnown) results.push(thrown);
      else if (!(thrown instanceof ChoiceNeeded)) throw thrown;
      else if (combinations.length + thrown.options.length > MOST_COMBINATIONS)
        return [new NotKnown('too many choices')];
      else
        for (const option of thrown.options)
          combinations.push(new Combination(new Map(combination.picks).set(thrown.key, option)));
    }
  }
  return results;
}
