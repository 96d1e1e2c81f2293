import { useEffect, useState } from 'preact/hooks';
import { type Choice, isSameChoice } from '../api.ts';
import { call } from './client.ts';
import { type LiveRun, merged } from './use-run.ts';

/** It was refused, or cancelled while it asked for an input. */
export const neverBegan = ({ result, state }: LiveRun): boolean => result !== undefined && state.plan.length === 0;

/** The run of this choice that can be resumed, unless that is the latest run, or the latest is resuming it. */
export function useStoppedRun(choice: Choice | undefined, latest: LiveRun | undefined): LiveRun | undefined {
  const [stopped, setStopped] = useState<LiveRun>();
  const isOwn = latest !== undefined && isSameChoice(latest.choice, choice);
  const isLatest = isOwn && latest.result?.resume !== undefined;
  const isTakenUp = isOwn && latest.resumption !== undefined && !neverBegan(latest) && !latest.dryRun;

  useEffect(() => {
    if (isLatest) setStopped(undefined);
    if (!choice || isLatest) return;
    let isWanted = true;
    const fetchWhole = async (): Promise<LiveRun | undefined> => {
      for (let known: LiveRun | undefined; isWanted; ) {
        const update = await call('stopped', { ...choice, ...(known?.cursor ?? { revision: 0, line: 0 }) });
        known = update ? merged(known, update) : undefined;
        if (!known?.hasMore) return known;
      }
      return undefined;
    };
    // If scc is not answering, the page says so already.
    fetchWhole().then(
      (run) => isWanted && setStopped(run),
      () => {},
    );
    return () => {
      isWanted = false;
    };
    // A run replaces the stopped one as it begins, which its plan shows.
  }, [JSON.stringify(choice), latest?.id, latest?.state.plan.length, latest?.result?.status]);

  return stopped && !isLatest && !isTakenUp && isSameChoice(stopped.choice, choice) ? stopped : undefined;
}
