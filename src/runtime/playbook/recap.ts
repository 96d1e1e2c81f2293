import type { HostSummary } from '../events.ts';
import type { PlaybookRun, PlayHost } from './shared/state.ts';

export const recapOf = ({ hosts, run }: PlaybookRun): HostSummary[] =>
  [...hosts.values()].map((host) => {
    const { name, counts } = host;
    return { name, status: statusOf(host, run.signal.aborted), changed: counts.changed, counts };
  });

function statusOf({ failure, isUnfinished, counts }: PlayHost, isInterrupted: boolean): HostSummary['status'] {
  if (failure?.isUnreachable) return 'unreachable';
  if (failure && (failure.faults.length > 0 || !isUnfinished)) return 'failed';
  if (!isUnfinished && !isInterrupted) return 'done';
  return Object.values(counts).some((count) => count > 0) ? 'unfinished' : 'untouched';
}
