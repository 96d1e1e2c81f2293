import { RunError } from '../../values/errors.ts';
import type { Frame } from '../engine/frame.ts';
import type { Outcome } from '../engine/outcome.ts';
import { withAbort } from '../engine/steps/signals.ts';

const HALTED = 'stopped, since another step failed';

/**
 * Runs steps that the failure of another may stop, by calling `halt`. That they were stopped is no fault of its own, so
 * whoever halts them must see to it that the cause is reported.
 */
export function withHalt(outer: Frame, work: (frame: Frame, halt: () => void) => Promise<Outcome>): Promise<Outcome> {
  return withAbort(outer.signal, async (controller) => {
    const reason = new RunError(HALTED);
    const outcome = await work({ ...outer, signal: controller.signal }, () => controller.abort(reason));
    if (controller.signal.reason !== reason) return outcome;
    return { ...outcome, faults: outcome.faults.filter(({ message }) => !message.endsWith(HALTED)) };
  });
}
