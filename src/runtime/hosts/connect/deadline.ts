import { setMaxListeners } from 'node:events';

export const CONNECT_TIMEOUT_MS = 20_000;

export class TimedOut extends Error {}

/** A time limit that stands still while a person answers. */
export class Deadline {
  readonly #controller = new AbortController();
  readonly signal: AbortSignal = this.#controller.signal;
  readonly #follow = (): void => this.#controller.abort(this.outer.reason);
  #timer: NodeJS.Timeout | undefined;
  #leftMs: number;
  #since = 0;
  #holds = 0;

  constructor(
    private readonly limitMs: number,
    private readonly outer: AbortSignal,
  ) {
    this.#leftMs = limitMs;
    this.#start();
    // A whole fleet may wait on one signal.
    setMaxListeners(0, outer);
    outer.addEventListener('abort', this.#follow);
    if (outer.aborted) this.#follow();
  }

  async excluding<T>(work: () => Promise<T>): Promise<T> {
    if (this.#holds++ === 0) this.#leftMs -= Date.now() - this.#since;
    clearTimeout(this.#timer);
    try {
      return await work();
    } finally {
      if (--this.#holds === 0) this.#start();
    }
  }

  clear(): void {
    this.#holds++;
    clearTimeout(this.#timer);
    this.outer.removeEventListener('abort', this.#follow);
  }

  #start(): void {
    this.#since = Date.now();
    const expire = (): void => this.#controller.abort(new TimedOut(`no answer in ${this.limitMs / 1000} s`));
    this.#timer = setTimeout(expire, Math.min(this.#leftMs, 2 ** 31 - 1));
  }
}
