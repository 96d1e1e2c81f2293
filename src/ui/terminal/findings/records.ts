// What the hosts keep of their runs, and what a rollback or an undo has made of it.

import type { HostHistory, KeptRun } from '../../../runtime/findings.ts';
import type { HostReversals } from '../../model/findings/findings.ts';
import { wordForReversal } from '../../model/findings/findings-words.ts';
import { type FindingLine, hostLine, ledBy, lineOf } from './line.ts';

export function reversalLines(reversals: HostReversals[], isForeseen: boolean): FindingLine[] {
  const outcomes = new Set(reversals.flatMap(({ lines }) => lines.map(({ outcome }) => outcome)));
  const width = Math.max(...[...outcomes].map((outcome) => wordForReversal(outcome, isForeseen).length));
  return reversals.flatMap(({ host, lines }) => [
    hostLine([host]),
    ...lines.map(({ outcome, what }) =>
      ledBy(4, wordForReversal(outcome, isForeseen).padEnd(width + 1), outcome === 'left' ? 'bad' : 'good', what),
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
