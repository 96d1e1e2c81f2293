import type { VNode } from 'preact';
import { counted } from '../../../../compiler/diagnostics/counted.ts';
import type { HostHistory, KeptRun } from '../../../../runtime/findings.ts';
import { HostCards } from './host-cards.tsx';

export function History({ hosts }: { hosts: HostHistory[] }): VNode {
  const cards = hosts.map(({ host, runs }) => ({
    hosts: [host],
    note: runs.length > 0 ? counted(runs.length, 'run') : 'no run has been recorded',
    content: runs.length > 0 ? () => <ul>{runs.map(runItem)}</ul> : undefined,
  }));
  return <HostCards cards={cards} />;
}

const toneOf = (ending: string): string => (ending === 'ok' ? 'good' : ending.includes('undone') ? 'plain' : 'bad');

function runItem({ time, ending, facts, changes, note }: KeptRun, index: number): VNode {
  return (
    <li key={index}>
      <p>
        <strong>{time}</strong> <span class={`badge ${toneOf(ending)}`}>{ending}</span>
      </p>
      <dl class="hint">
        {Object.entries(facts).map(([name, text]) => (
          <div key={name}>
            <dt>{name}</dt> <dd>{text}</dd>
          </div>
        ))}
      </dl>
      {changes.map(({ what, state }, at) => (
        <p key={at} class="change">
          <span class="code">{what}</span>{' '}
          {state && <span class={`badge ${state === 'reversed' ? 'plain' : 'warn'}`}>{state}</span>}
        </p>
      ))}
      {note && <p class="problem-text">{note}</p>}
    </li>
  );
}
