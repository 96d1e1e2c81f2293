import type { RunEvent, StepRun } from '../runtime/events.ts';
import { firstLine } from '../values/display.ts';

/** Clients give up on a call that is silent for a minute. */
const HEARTBEAT_MS = 10_000;
const TRANSFER_EVERY_MS = 500;

/** Tells a client what a run is doing. There is no total: loops and handlers make the number of steps unknown. */
export class ProgressReporter {
  #count = 0;
  #message = 'starting';
  #sentAt = 0;
  readonly #heartbeat = setInterval(() => this.#say(this.#message), HEARTBEAT_MS);

  constructor(private readonly send: (progress: number, message: string) => void) {}

  show(event: RunEvent): void {
    if (event.type === 'step_started') this.#say(titleOf(event.step));
    else if (event.type === 'retry')
      this.#say(`${titleOf(event.step)}: attempt ${event.attempt} of ${event.attempts} failed`);
    else if (event.type === 'step_finished' && event.status === 'failed') this.#say(`${titleOf(event.step)}: failed`);
    else if (event.type === 'transfer' && Date.now() - this.#sentAt >= TRANSFER_EVERY_MS)
      this.#say(`${titleOf(event.step)}: ${event.bytes}${event.total ? ` of ${event.total}` : ''} bytes`);
    else if (event.type === 'run_finished') clearInterval(this.#heartbeat);
  }

  #say(message: string): void {
    this.#message = message;
    this.#sentAt = Date.now();
    this.send(++this.#count, message);
  }
}

export const titleOf = ({ label, role, host }: StepRun): string =>
  firstLine(`${role === 'step' ? '' : `${role}: `}${label}${host ? ` on ${host}` : ''}`);
