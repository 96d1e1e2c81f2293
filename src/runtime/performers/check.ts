import type { Performer } from '../engine/performer.ts';

/** `--check`: it connects, lets each action that can look without changing do so, passes over the rest, and reaches the end. */
export const check: Performer = {
  choose(prepared, restsOnUnknown) {
    if (prepared.onlySetsValues) return () => prepared.perform();
    // Looking at a path such as `/srv/<unknown: release>` would give an answer, and a wrong one.
    return restsOnUnknown ? undefined : prepared.check?.bind(prepared);
  },
  makesChanges: false,
  goesOnAfterFailure: true,
  recoversFromFailure: false,
  mostAtOnce: Number.POSITIVE_INFINITY,
  contactsMachines: true,
  // A lock is a change on the host, and would keep a real run out.
  takesLocks: false,
  allowsUnknownValues: true,
  leavesWorkToResume: false,
};
