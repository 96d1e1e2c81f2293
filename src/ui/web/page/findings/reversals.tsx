import type { VNode } from 'preact';
import type { HostReversals, ReversalLine } from '../../../model/findings/findings.ts';
import { reversalsInWords, wordForReversal } from '../../../model/findings/findings-words.ts';
import { HostCards } from './host-cards.tsx';

const TONES: Record<ReversalLine['outcome'], string> = { reversed: 'good', repeated: 'plain', left: 'bad' };

/** What a rollback or an undo did and left, or with `isForeseen` would. */
export function Reversals({ hosts, isForeseen }: { hosts: HostReversals[]; isForeseen: boolean }): VNode {
  const cards = hosts.map(({ host, lines }) => ({
    hosts: [host],
    note: reversalsInWords(lines, isForeseen),
    content: () => (
      <ul class="marked">
        {lines.map(({ outcome, what }, index) => (
          <li key={index}>
            <span class={`badge ${TONES[outcome]}`}>{wordForReversal(outcome, isForeseen)}</span>{' '}
            <span class="code">{what}</span>
          </li>
        ))}
      </ul>
    ),
  }));
  return <HostCards cards={cards} />;
}
