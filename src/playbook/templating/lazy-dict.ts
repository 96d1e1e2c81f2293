import { Dict, type DictEntry, type JinjaValue } from '../../jinja/values/value.ts';

/** A dict whose values are made when they are first read. `make` may also answer for a key that is not listed. */
export class LazyDict extends Dict {
  readonly #made = new Map<string, JinjaValue | undefined>();

  constructor(
    private readonly names: () => string[],
    private readonly make: (name: string) => JinjaValue | undefined,
  ) {
    super();
  }

  /** Those that have been read so far. */
  get madeValues(): JinjaValue[] {
    return [...this.#made.values()].map((value) => value ?? null);
  }

  override get size(): number {
    return this.keys().length;
  }

  override get(key: JinjaValue): JinjaValue | undefined {
    const own = super.get(key);
    if (own !== undefined || typeof key !== 'string') return own;
    if (!this.#made.has(key)) this.#made.set(key, this.make(key));
    return this.#made.get(key);
  }

  override keys(): JinjaValue[] {
    return [...new Set([...this.names(), ...super.entries().map(([key]) => key)])];
  }

  override entries(): DictEntry[] {
    return this.keys().map((key) => [key, this.get(key) ?? null]);
  }
}
