import type { Value } from '../../values/value.ts';

/** A value that only a run has. */
export class NotKnown {
  /** Such as "the input `archive`". */
  constructor(readonly cause: string) {}
}

class Fork {
  constructor(
    readonly key: object,
    readonly options: unknown[],
  ) {}
}

const MOST_WORLDS = 100_000;

/** One way that a run could go: a pick from each input's choices, each loop's items and each step's hosts. */
export class World {
  readonly #values = new Map<object, Value>();

  constructor(readonly picks = new Map<object, unknown>()) {}

  pick<Option>(key: object, options: () => Option[]): Option {
    if (!this.picks.has(key)) throw new Fork(key, options());
    return this.picks.get(key) as Option;
  }

  once(key: object, compute: () => Value): Value {
    if (!this.#values.has(key)) this.#values.set(key, compute());
    return this.#values.get(key);
  }
}

/** The result in every world. Only the picks that `compute` asks for are varied. */
export function inEveryWorld<Result>(compute: (world: World) => Result): (Result | NotKnown)[] {
  const worlds = [new World()];
  const results: (Result | NotKnown)[] = [];
  for (const world of worlds) {
    try {
      results.push(compute(world));
    } catch (thrown) {
      if (thrown instanceof NotKnown) results.push(thrown);
      else if (!(thrown instanceof Fork)) throw thrown;
      else if (worlds.length + thrown.options.length > MOST_WORLDS) return [new NotKnown('too many choices')];
      else for (const option of thrown.options) worlds.push(new World(new Map(world.picks).set(thrown.key, option)));
    }
  }
  return results;
}
