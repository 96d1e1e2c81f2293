import type { PlayOutline } from '../../playbook/outline.ts';
import { RunError } from '../../values/errors.ts';
import type { HostSummary } from '../events.ts';
import { hostNamed, type PlaybookRun, type PlayHost } from './basics/state.ts';
import { hostsOfPlay, playKeywords } from './play/play-start.ts';

export const recapOf = ({ hosts, run }: PlaybookRun): HostSummary[] =>
  [...hosts.values()].map((host) => {
    const { name, counts } = host;
    return { name, status: statusOf(host, run.signal.aborted), changed: counts.changed, counts };
  });

function statusOf({ failure, isUnfinished, counts }: PlayHost, isInterrupted: boolean): HostSummary['status'] {
  if (failure?.isUnreachable) return 'unreachable';
  if (failure && !failure.isOfOthers) return 'failed';
  if (!isUnfinished && !isInterrupted) return 'done';
  return Object.values(counts).some((count) => count > 0) ? 'unfinished' : 'untouched';
}

/** For the plays that a stop leaves out. */
export async function markUnfinished(plays: PlayOutline[], whole: PlaybookRun): Promise<void> {
  for (const { part } of plays) {
    try {
      for (const name of hostsOfPlay(await playKeywords(part, whole), whole))
        hostNamed(whole, name).isUnfinished = true;
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      for (const host of whole.hosts.values()) host.isUnfinished = true;
    }
  }
}
