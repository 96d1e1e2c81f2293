import type { Performer } from '../engine/performer.ts';

/** `--dry-run`: it shows every step with its values, connects to nothing and changes nothing. */
export const plan: Performer = {
  choose: (prepared) => (prepared.onlySetsValues ? () => prepared.perform() : undefined),
  makesChanges: false,
  goesOnAfterFailure: true,
  recoversFromFailure: false,
  // So that the steps are listed in the order in which they are written.
  mostAtOnce: 1,
  contactsMachines: false,
  takesLocks: false,
  allowsUnknownValues: true,
  leavesWorkToResume: false,
};
