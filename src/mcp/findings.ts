import type { RunFinding } from '../runtime/findings.ts';
import type { Report } from '../runtime/report/recorder.ts';
import { findingsOf, type HostChanges } from '../ui/model/findings/findings.ts';
import type { RunKind } from '../ui/model/launch/run-kind.ts';

/** Of all diffs of one result, since an assistant has to read it. */
const MOST_DIFF_LENGTH = 64 * 1024;

/** What a result's `structuredContent` says of the hosts. A part that has nothing to tell is left out. */
export function structuredFindings(kind: RunKind, report: Report, found: RunFinding[]): Record<string, unknown> {
  const { preflight, changes, reversals, history } = findingsOf(kind, report, found);
  const isOfSteps = (kind === 'run' || kind === 'check') && report.status !== 'refused';
  const unlessEmpty = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);
  return {
    changed: (isOfSteps && kind === 'check') || report.changed > 0 ? report.changed : undefined,
    hosts: isOfSteps ? unlessEmpty(report.hosts) : undefined,
    changes: unlessEmpty(published(changes.filter(({ steps }) => steps.length > 0))),
    preflight,
    reversals: unlessEmpty(reversals.flatMap(({ host, lines }) => lines.map((line) => ({ host, ...line })))),
    history,
  };
}

function published(changes: HostChanges[]): object[] {
  let room = MOST_DIFF_LENGTH;
  return changes.map(({ hosts, steps }) => ({
    hosts,
    steps: steps.map(({ diff: whole, diffTruncated, ...step }) => {
      const diff = whole && whole.length > room ? whole.slice(0, whole.lastIndexOf('\n', room) + 1) : whole;
      room -= diff?.length ?? 0;
      return { ...step, diff, diff_truncated: diffTruncated || diff !== whole || undefined };
    }),
  }));
}
