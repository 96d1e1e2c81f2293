import { toDuration } from '../../../values/convert.ts';
import { RunError } from '../../../values/errors.ts';
import type { TransferContext } from './endpoint.ts';

const DEFAULT_LIMIT_MS = 60_000;

/** Stops a transfer whose bytes have stopped moving. It starts with the first byte, so a prompt is no stall. */
export class Watchdog {
  readonly #controller = new AbortController();
  #limitMs: number;
  #fedAt = 0;
  #timer: NodeJS.Timeout | undefined;
  readonly #passOn = (): void => this.#controller.abort(this.context.signal.reason);

  constructor(
    private readonly context: TransferContext,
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
    const now = performance.now();
    // Input is taken in ever larger batches, so on a slow link the pauses grow though the bytes keep moving.
    const allowedMs = this.#timer ? 3 * (now - this.#fedAt) : 0;
    this.#fedAt = now;
    if (allowedMs > this.#limitMs) {
      this.#limitMs = Math.ceil(allowedMs / 1000) * 1000;
      this.rest();
    }
    if (this.#timer) this.#timer.refresh();
    else this.#timer = setTimeout(() => this.#giveUp(), this.#limitMs).unref();
  }

  /** No bytes are due: the host is at work, and the connection's keepalive watches the link. */
  rest(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  stop(): void {
    this.rest();
    this.context.signal.removeEventListener('abort', this.#passOn);
  }

  #giveUp(): void {
    // Stopping the host's script over a dead link takes a while, so the reason is given first.
    this.context.log('warn', 'the transfer has stalled, and is being stopped');
    const message = `cannot ${this.task}: the transfer made no progress for ${this.#limitMs / 1000} s`;
    this.#controller.abort(
      new RunError(message, 'check the link and the disk; on a very slow link, raise SCC_STALL_TIMEOUT'),
    );
  }
}
