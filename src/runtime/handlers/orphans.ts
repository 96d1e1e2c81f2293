import { accountOfOrphans } from '../../program/orphans.ts';
import { RunError } from '../../values/errors.ts';
import type { Run } from '../engine/frame.ts';
import type { RunObserver } from '../engine/observer.ts';
import { Ledger } from './ledger.ts';
import { hostNameOf } from './record-place.ts';

/** For a scenario with no `notify`, to which every notification on a host is an orphan. */
export function orphanFinder(run: Run): RunObserver {
  const searched = new Set<string>();
  return {
    async actionEnded(step, position, { status }) {
      const account = accountOfOrphans(step);
      const frame = { ...position, run };
      const place = `${account} ${hostNameOf(frame)}`;
      if (!account || status === 'failed' || status === 'planned' || searched.has(place)) return;
      searched.add(place);
      try {
        await new Ledger(new Set()).list(account, frame);
      } catch (error) {
        // Nothing depends on it, and an account with only SFTP cannot be asked.
        if (!(error instanceof RunError) && !frame.signal.aborted) throw error;
      }
    },
  };
}
