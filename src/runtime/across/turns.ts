/** Only one at a time has the turn of a name. They get it in the order in which they ask. */
export class Turns {
  /** Settles when all who have asked for the turn so far are done with it. */
  readonly #queues = new Map<string, Promise<unknown>>();

  /** Takes them in this order, and gives what ends them. If the signal aborts first, it throws and holds none. */
  async take(names: string[], signal: AbortSignal): Promise<() => void> {
    const ends: (() => void)[] = [];
    const endAll = (): void => {
      for (const end of ends) end();
    };
    for (const name of names) {
      const before = this.#queues.get(name) ?? Promise.resolve();
      const own = new Promise<void>((end) => ends.push(end));
      this.#queues.set(
        name,
        before.then(() => own),
      );
      await untilAborted(before, signal);
      if (signal.aborted) endAll();
      signal.throwIfAborted();
    }
    return endAll;
  }
}

/** Resolves with the promise, or early when the signal aborts. */
export function untilAborted(awaited: Promise<unknown>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      signal.removeEventListener('abort', wake);
      resolve();
    };
    signal.addEventListener('abort', wake);
    void (signal.aborted ? Promise.resolve() : awaited).then(wake);
  });
}
