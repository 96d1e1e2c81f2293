/** Results by the text that they were worked out from. An editor compiles the same expressions at every keystroke. */
export class ResultMemory<Result> {
  readonly #results = new Map<string, Result>();

  constructor(private readonly capacity: number) {}

  get(text: string): Result | undefined {
    return this.#results.get(text);
  }

  /** When it is full it starts again, which costs one compilation its speed. */
  set(text: string, result: Result): void {
    if (this.#results.size >= this.capacity) this.#results.clear();
    // A part of a string keeps the whole in memory, which here would be every version of an edited file.
    this.#results.set(structuredClone(text), structuredClone(result));
  }
}
