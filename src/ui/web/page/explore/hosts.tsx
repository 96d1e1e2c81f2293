import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { InventorySummary } from '../../../model/scenario/inventory-summary.ts';

const MOST_SHOWN = 500;

/** The groups and hosts that a run would have. Selecting a group leaves only its hosts. */
export function Hosts({ inventory: { hosts, groups } }: { inventory: InventorySummary }): VNode {
  const [wanted, setWanted] = useState<string>();
  const group = groups.find(({ name }) => name === wanted && name !== 'all');
  const members = hosts.filter((host) => !group || host.groups.includes(group.name));
  return (
    <div class="hosts">
      {groups.length > 0 && (
        <nav aria-label="Groups">
          {groups.map(({ name, hostCount, contract }) => (
            <button
              key={name}
              type="button"
              aria-pressed={name === wanted}
              onClick={() => setWanted(name === wanted ? undefined : name)}
            >
              <span>
                {name} <span class="badge">{hostCount}</span>
              </span>
              {contract && <small>{contract}</small>}
            </button>
          ))}
        </nav>
      )}
      <table class="variables">
        <thead>
          <tr>
            <th>Host</th>
            <th>Address</th>
            <th>Groups</th>
          </tr>
        </thead>
        <tbody>
          {members.slice(0, MOST_SHOWN).map((host) => (
            <tr key={host.name}>
              <th scope="row" class="code">
                {host.name}
              </th>
              <td class="code">{host.address}</td>
              <td class="dim">{host.groups.join(', ')}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {members.length > MOST_SHOWN && <p class="empty">and {members.length - MOST_SHOWN} more</p>}
    </div>
  );
}
