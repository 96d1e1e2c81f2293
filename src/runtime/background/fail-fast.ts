import type { Step } from '../../program/index.ts';
import type { Frame } from '../engine/frame.ts';
import type { RunObserver } from '../engine/observer.ts';
import type { Outcome } from '../engine/outcome.ts';
import type { RunPosition } from '../engine/position.ts';
import { withHalt } from './halt.ts';

/** Stops the branches of a `parallel` when one fails, be it only on one host or in one iteration. */
export class FailFast implements RunObserver {
  /** Each `parallel` that is running has a signal of its own. */
  readonly #running = new WeakMap<AbortSignal, { branches: Step[]; halt(): void }>();

  run(branches: Step[], outer: Frame, work: (frame: Frame) => Promise<Outcome>): Promise<Outcome> {
    return withHalt(outer, (frame, halt) => {
      this.#running.set(frame.signal, { branches, halt });
      return work(frame);
    });
  }

  stepEnded(step: Step, { signal }: RunPosition, { faults, exit }: Outcome): void {
    const parallel = this.#running.get(signal);
    if ((faults.length > 0 || exit) && parallel?.branches.includes(step)) parallel.halt();
  }
}
