import type { Performer } from '../engine/performer.ts';

/** An ordinary run: it performs every action. */
export const apply: Performer = {
  choose: (prepared) => () => prepared.perform(),
  makesChanges: true,
  goesOnAfterFailure: false,
  recoversFromFailure: true,
  mostAtOnce: Number.POSITIVE_INFINITY,
  contactsMachines: true,
  takesLocks: true,
  allowsUnknownValues: false,
  leavesWorkToResume: true,
};
