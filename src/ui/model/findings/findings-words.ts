// A run's findings in a line, the same in every view.

import { counted } from '../../../compiler/diagnostics/counted.ts';
import type { UndoTarget } from '../../../runtime/options.ts';
import { groupBy } from '../group-by.ts';
import type { HostChanges, HostReversals, ReversalLine, StepChanges } from './findings.ts';

const REVERSAL_WORDS: Record<ReversalLine['outcome'], [done: string, foreseen: string]> = {
  reversed: ['reversed', 'to reverse'],
  repeated: ['run again', 'to run again'],
  left: ['not reversed', 'cannot be reversed'],
};

export const wordForReversal = (outcome: ReversalLine['outcome'], isForeseen: boolean): string =>
  REVERSAL_WORDS[outcome][isForeseen ? 1 : 0];

export const reversalsInWords = (lines: ReversalLine[], isForeseen: boolean): string =>
  [...groupBy(lines, ({ outcome }) => outcome)]
    .map(([outcome, { length }]) => `${length} ${wordForReversal(outcome, isForeseen)}`)
    .join(', ');

/** Of one host. */
export function changesInWords(steps: StepChanges[], isCheck: boolean): string {
  const changes = steps.flatMap((step) => step.changes).length;
  const unchecked = steps.filter(({ notes }) => notes.length > 0).length;
  const failed = steps.filter(({ error }) => error).length;
  const parts = [
    changes > 0 && counted(changes, 'change'),
    unchecked > 0 && `${counted(unchecked, 'step')} not checked`,
    failed > 0 && `${failed} failed`,
  ];
  return parts.filter(Boolean).join(', ') || (isCheck ? 'nothing would change' : 'nothing changed');
}

export function checkInWords(groups: HostChanges[]): string {
  const ofHosts = groups.flatMap(({ hosts, steps }) => hosts.map(() => steps));
  const changes = ofHosts.map((steps) => steps.flatMap((step) => step.changes).length).filter(Boolean);
  const total = changes.reduce((sum, count) => sum + count, 0);
  const unchecked = ofHosts.flat().filter(({ notes }) => notes.length > 0).length;
  const found = total > 0 ? `${counted(total, 'change')} on ${counted(changes.length, 'host')}` : 'no change';
  const rest = unchecked > 0 ? ` A run also performs ${counted(unchecked, 'step')} that a check cannot foresee.` : '';
  return `The check found ${found}.${rest}`;
}

export function undoInWords({ time, hosts }: UndoTarget, reversals: HostReversals[]): string {
  const lines = reversals.flatMap((host) => host.lines);
  return `The run of ${time} stands on ${counted(hosts.length, 'host')}: ${reversalsInWords(lines, true)}.`;
}
