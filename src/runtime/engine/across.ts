// What `delegate`, `once` and `lockstep` add to steps. The folder `across` has the code.

import type { Step } from '../../program/index.ts';
import type { RunHost } from './host.ts';
import type { Outcome } from './outcome.ts';
import type { RunPosition } from './position.ts';

/** A host's part in a step with `hosts`. It has no outcome until it has ended. */
export interface HostTurn {
  host: RunHost;
  outcome?: Outcome;
}

export type ReversalStatus = 'rolled-back' | 'failed';

/** What the hosts of one run of a step with `hosts` have in common. */
export interface HostParty<Place extends RunPosition> {
  /** Runs a step with `once` if this host is the first, and otherwise waits for the one that is. */
  runOnce(step: Step, place: Place, work: (step: Step, place: Place) => Promise<Outcome>): Promise<Outcome>;
  /** Says that a host has started, and will go on without another's making room for it. */
  noteAtWork(host: RunHost, end: Promise<unknown>): void;
  /** Starts all the hosts of a batch, of which only so many are at work at a time. */
  runInLockstep<Turn extends HostTurn>(
    batch: Turn[],
    atOnce: number,
    work: (turn: Turn) => Promise<void>,
  ): Promise<void>;
  /** Under `lockstep`, waits until the other hosts have come as far. It ends early when the place's signal aborts. */
  awaitOthers(step: Step, place: Place): Promise<void> | undefined;
  /** Reverses the steps with `once` that no host counts on any more. `standing` have not been rolled back as a whole. */
  rollBackShared(standing: RunHost[]): Promise<void>;
  /** After `rollback: all`, the closing table says of the delegates what it says of the hosts. */
  markDelegatesRolledBack(): void;
}

export interface AcrossHooks<Place extends RunPosition> {
  gather(step: Step, hosts: RunHost[], place: Place): HostParty<Place>;
  /** Runs the work of a step with `delegate` in its turn there. It rejects only if the work never began. */
  delegate(step: Step, place: Place, work: (place: Place) => Promise<Outcome>): Promise<Outcome>;
  /** Runs work at `now` with the turns that were held at `then`, as the reversal of a delegated change needs. */
  inTurnsOf(then: Place, now: Place, work: () => Promise<void> | void): Promise<void>;
  /** A rollback has taken back a change on this delegate, or has failed to. */
  noteReversal(delegate: RunHost, status: ReversalStatus): void;
}
