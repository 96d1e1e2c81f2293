import type { Keeper } from '../engine/background.ts';
import type { Frame } from '../engine/frame.ts';
import { combine, type Outcome } from '../engine/outcome.ts';
import { withHalt } from './halt.ts';

/** Runs a list of steps, and then stops the commands that it has left running. Their failures come before its own. */
export function withKeeper(outer: Frame, work: (frame: Frame) => Promise<Outcome>): Promise<Outcome> {
  return withHalt(outer, async (frame, halt) => {
    const keeper: Keeper = { commands: [], signal: frame.signal, halt };
    const stopAll = (): Promise<unknown> => Promise.all(keeper.commands.map(({ stop }) => stop()));
    const outcome = await work({ ...frame, keepers: [...(frame.keepers ?? []), keeper] }).finally(stopAll);
    const failures = keeper.commands.flatMap(({ report }) => report() ?? []);
    return failures.length === 0 ? outcome : combine([...failures, outcome]);
  });
}
