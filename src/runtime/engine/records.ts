import type { Step } from '../../program/index.ts';
import type { StepRun } from '../events.ts';
import type { Outcome } from './outcome.ts';
import type { RunPosition } from './position.ts';

export interface RecordedKey {
  key: string;
  user: string | undefined;
  forget(): Promise<unknown>;
}

/** Follows what a run changes, in order to take it back. Only a run with `rollback` or `history` has one. */
export interface RunRecords<Place extends RunPosition> {
  /** Wraps one attempt at an action, whose `replayed` is known once the work is done. */
  aroundAction(
    action: { step: Step; ref: StepRun; replayed: RunPosition['replayed'] },
    place: Place,
    work: (place: Place) => Promise<Outcome>,
  ): Promise<Outcome>;

  /** Wraps a handler, which a rollback runs again. */
  aroundHandler(handler: Step, place: Place, work: (place: Place) => Promise<Outcome>): Promise<Outcome>;

  /** Comes before a step with `applied`. What it gives is to be called once the host has the key. */
  expectKey(place: Place): (recorded: RecordedKey) => Promise<void>;

  /** `onRolledBack` is called when a rollback takes back a change that was made at this place, now. */
  watchPlace(place: Place, onRolledBack: () => void): void;

  /**
   * Reverses the changes made inside the step with this key, in all of its hosts and iterations.
   * Undefined if there were none, and otherwise whether all could be.
   */
  rollBack(key: string, place: Place): Promise<boolean | undefined>;
}

/** Whether a step that ends so is rolled back. An `exit` with a code other than 0 is a failure too. */
export const callsForRollback = ({ faults, exit }: Outcome): boolean => faults.length > 0 || Boolean(exit);
