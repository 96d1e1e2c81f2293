// What the hosts keep of their runs, and what a rollback or an undo has made of it.

import type { HostReversals, ReversalLine } from '../../model/findings/findings.ts';
import type { HostHistory, KeptRun } from '../../model/findings/history.ts';
import { type FindingLine, hostLine, ledBy, lineOf, type Tone } from './line.ts';

const OUTCOMES: Record<ReversalLine['outcome'], { done: string; foreseen: string; tone: Tone }> = {
  reversed: { done: 'reversed', foreseen: 'would reverse', tone: 'good' },
  repeated: { done: 'run again', foreseen: 'would repeat', tone: 'good' },
  left: { done: 'not reversed', foreseen: 'cannot reverse', tone: 'bad' },
};

export function reversalLines(reversals: HostReversals[], tense: 'done' | 'foreseen'): FindingLine[] {
  const width = Math.max(...Object.values(OUTCOMES).map((words) => words[tense].length));
  return reversals.flatMap(({ host, lines }) => [
    hostLine([host]),
    ...lines.map(({ outcome, what }) =>
      ledBy(4, OUTCOMES[outcome][tense].padEnd(width + 1), OUTCOMES[outcome].tone, what),
    ),
  ]);
}

export const historyLines = (history: HostHistory[]): FindingLine[] =>
  history.flatMap(({ host, runs }) => [
    hostLine([host]),
    ...(runs.length === 0 ? [lineOf(4, 'No run has been recorded.', 'faint')] : runs.flatMap(runLines)),
  ]);

const runLines = ({ time, ending, facts, changes, note }: KeptRun): FindingLine[] => [
  { indent: 4, lead: [{ text: `${time}  `, tone: 'heading' }], text: ending, tone: ending === 'ok' ? 'good' : 'doubt' },
  ...Object.entries(facts).map(([name, fact]) => ledBy(6, name.padEnd('product'.length), 'faint', fact)),
  ...changes.map(({ what, state }) => ledBy(6, '-', 'faint', state ? `${what} (${state})` : what)),
  ...(note ? [lineOf(6, note, 'doubt')] : []),
];
