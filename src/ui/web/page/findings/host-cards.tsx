import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { hostName } from '../../../model/run/grid.ts';

const MOST_OPEN = 8;
const MOST_NAMED = 12;

export interface HostCard {
  hosts: string[];
  note: string;
  /** It is called only for a card that is open, since a large fleet has many. */
  content?(): ComponentChildren;
}

/** The first few start open. */
export function HostCards({ cards }: { cards: HostCard[] }): VNode {
  return (
    <>
      {cards.map((card, index) => (
        <Card key={card.hosts[0]} {...card} startsOpen={index < MOST_OPEN} />
      ))}
    </>
  );
}

function Card({ hosts, note, content, startsOpen }: HostCard & { startsOpen: boolean }): VNode {
  const [isOpen, setOpen] = useState(startsOpen);
  const names = hosts.map(hostName);
  const others = names.slice(MOST_NAMED);
  const heading = (
    <>
      <h3>{names.slice(0, MOST_NAMED).join(', ') + (others.length > 0 ? ` and ${others.length} more` : '')}</h3>
      <small>{note}</small>
    </>
  );
  if (!content && others.length === 0) return <header class="host-card">{heading}</header>;
  return (
    <details class="host-card" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{heading}</summary>
      {isOpen && others.length > 0 && <p class="hint">Also {others.join(', ')}</p>}
      {isOpen && content?.()}
    </details>
  );
}
