// A look changes nothing, so those of a whole series of steps go to the host together. Each step still takes its turn
// in the engine, with its events and its journal. One that was found as it should be only skips its trip to the host.

import type { Step } from '../../program/index.ts';
import { isAboutState } from '../../program/looks-ahead.ts';
import { sudoUser } from '../../values/sudo-user.ts';
import type { AheadHooks, SettledStep } from '../engine/ahead.ts';
import { actingHost, type Frame, type Run } from '../engine/frame.ts';
import type { RunHost } from '../engine/host.ts';
import type { RunObserver } from '../engine/observer.ts';
import type { Outcome } from '../engine/outcome.ts';
import type { RunPosition } from '../engine/position.ts';
import { lookAtSeries } from './series.ts';

interface HostSoFar {
  /**
   * The sudo users as whom a step has acted there, with `undefined` for the login user. Looks use no others, since they
   * are no reason to log in, or to ask for a password.
   */
  users: Set<string | undefined>;
  /** Its latest step had nothing to change. Where all has to be changed, looking ahead would only double the looks. */
  isCalm: boolean;
}

export class LookAhead implements AheadHooks<Frame>, RunObserver {
  readonly #hosts = new Map<RunHost, HostSoFar>();

  constructor(private readonly run: Run) {}

  along(placeAt: (index: number) => [Step | undefined, Frame]): (index: number) => Promise<SettledStep | undefined> {
    // One for each of the next steps. The last is the step that ended the series, which runs as usual.
    let found: (SettledStep | undefined)[] = [];
    return async (index) => {
      if (found.length === 0) {
        const [, frame] = placeAt(index);
        const host = this.#hosts.get(actingHost(frame));
        const mayLook = host?.isCalm && isOnItsOwn(frame);
        found = [...(mayLook ? await lookAtSeries((offset) => placeAt(index + offset), host.users) : []), undefined];
      }
      return found.shift();
    };
  }

  actionEnded({ body }: Step, position: RunPosition, { status, changed }: Outcome): void {
    if (!isAboutState(body)) return;
    const host = actingHost({ ...position, run: this.run });
    const users = this.#hosts.get(host)?.users ?? new Set();
    this.#hosts.set(host, { users, isCalm: status === 'ok' && !changed });
    if (status !== 'ok') return;
    const { sudo } = body;
    if (sudo === undefined) users.add(undefined);
    else if (sudo === true) users.add('root');
    else if (sudo.kind === 'literal') users.add(sudoUser(`${sudo.value}`));
  }
}

/** No other host's step is meant to come between two of this host's, and no earlier run answers for any. */
const isOnItsOwn = ({ party, uncertain, run }: Frame): boolean => !party && !uncertain && !run.earlierRun;
