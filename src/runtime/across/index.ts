// `delegate`, `once` and `lockstep`: the options that make one host wait for another.

import type { Step } from '../../program/index.ts';
import type { AcrossHooks, HostParty, ReversalStatus } from '../engine/across.ts';
import type { Frame } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import type { Outcome } from '../engine/outcome.ts';
import { runDelegated } from './delegate.ts';
import { Lockstep } from './lockstep.ts';
import { OnceSteps } from './once.ts';
import { Turns } from './turns.ts';

export class Across implements AcrossHooks<Frame> {
  readonly #turns = new Turns();
  readonly #reversals: { delegate: RunHost; status: ReversalStatus }[] = [];

  gather(step: Step, hosts: RunHost[], frame: Frame): HostParty<Frame> {
    const once = new OnceSteps(hosts, frame);
    const lockstep = new Lockstep(step, frame);
    const earlierReversals = this.#reversals.length;
    return {
      runOnce: (inner, place, work) => once.run(inner, place, work),
      noteAtWork: (host, end) => once.noteAtWork(host, end),
      rollBackShared: (standing) => once.rollBack(standing),
      markDelegatesRolledBack: () => {
        for (const { delegate, status } of this.#reversals.slice(earlierReversals))
          if (delegate.status === 'done' || delegate.status === 'rolled-back') delegate.status = status;
      },
      runInLockstep: (batch, atOnce, work) => lockstep.runBatch(batch, atOnce, work),
      awaitOthers: (inner, place) => lockstep.awaitOthers(inner, place),
    };
  }

  delegate(step: Step, frame: Frame, work: (frame: Frame) => Promise<Outcome>): Promise<Outcome> {
    return runDelegated(step, frame, this.#turns, work);
  }

  noteReversal(delegate: RunHost, status: ReversalStatus): void {
    this.#reversals.push({ delegate, status });
  }

  /** After the second interrupt the work runs with no turn, since all that it then does is to say what is left undone. */
  async inTurnsOf(then: Frame, now: Frame, work: () => Promise<void> | void): Promise<void> {
    const names = (then.turns ?? []).filter((name) => !now.turns?.includes(name));
    const endTurns = await this.#turns.take(names, now.run.abandon).catch(() => undefined);
    try {
      await work();
    } finally {
      endTurns?.();
    }
  }
}
