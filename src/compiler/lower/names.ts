/** The names that stand between a place and the file's own. Flow analysis does the exact work; splicing needs this much. */
export class ShadowingNames {
  #own: Set<string>;
  /** What hosts have set. It is there in their later steps, and nowhere else. */
  readonly #setOnHosts: Set<string>;

  constructor(
    names: Iterable<string> = [],
    private readonly outer?: ShadowingNames,
    private readonly isBoundary = !outer,
  ) {
    this.#own = new Set(names);
    this.#setOnHosts = outer ? outer.#setOnHosts : new Set();
  }

  /** Those inside a step with `hosts`. */
  onHosts(): ShadowingNames {
    const names = new ShadowingNames([], this, true);
    names.#own = this.#setOnHosts;
    return names;
  }

  has(name: string): boolean {
    return this.#own.has(name) || (this.outer?.has(name) ?? false);
  }

  /** From here on, a step may have set this variable. One that a step around declares ends with that step. */
  assign(name: string): void {
    if (this.isBoundary || this.#own.has(name)) this.#own.add(name);
    else this.outer?.assign(name);
  }

  /** The same for what `environ` sets, which outlasts any step's own `env`. */
  assignEnv(name: string): void {
    if (this.isBoundary) this.#own.add(name);
    else this.outer?.assignEnv(name);
  }
}
