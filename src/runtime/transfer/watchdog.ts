import type { ActionContext } from '../actions/context.ts';
import { RunError } from '../errors.ts';
import { toDuration } from '../values/convert.ts';

const DEFAULT_LIMIT_MS = 60_000;

/** Stops a transfer whose bytes have stopped moving. It starts with the first byte, so a prompt is no stall. */
export class Watchdog {
  readonly #controller = new AbortController();
  readonly #limitMs: number;
  #timer: NodeJS.Timeout | undefined;
  readonly #passOn = (): void => this.#controller.abort(this.context.signal.reason);

  constructor(
    private readonly context: ActionContext,
    private readonly task: string,
  ) {
    const limit = context.values.env('SCC_STALL_TIMEOUT');
    this.#limitMs = limit ? toDuration(limit, 'SCC_STALL_TIMEOUT') : DEFAULT_LIMIT_MS;
    context.signal.throwIfAborted();
    context.signal.addEventListener('abort', this.#passOn);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Bytes have just moved. */
  feed(): void {
    if (this.#timer) this.#timer.refresh();
    else this.#timer = setTimeout(() => this.#controller.abort(this.#stalled()), this.#limitMs).unref();
  }

  /** No bytes are due: the far side is at work, and the connection's keepalive watches the link. */
  rest(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  stop(): void {
    this.rest();
    this.context.signal.removeEventListener('abort', this.#passOn);
  }

  #stalled(): RunError {
    return new RunError(
      `cannot ${this.task}: the transfer stalled, with no progress for ${this.#limitMs / 1000} s`,
      'check the link and the disk; on a very slow link, raise SCC_STALL_TIMEOUT',
    );
  }
}
