import { Text } from 'ink';
import type { ReactNode } from 'react';
import type { InventorySummary } from '../../model/scenario/inventory-summary.ts';
import { someOf } from '../../model/some-of.ts';
import type { InventoryEditors } from '../editors/inventory.ts';
import { oneLine } from '../text.ts';
import { Row } from './parts.tsx';

const MOST_GROUPS = 4;

const VAULT_FAULTS: Record<string, string | undefined> = {
  locked: 'Some values are encrypted, and need the password.',
  wrong: 'That password does not open the encrypted values.',
};

/** Under the form's inventory: the hosts that a run would have. */
export function hostRows(editors: InventoryEditors, inventory: InventorySummary, margin: number): ReactNode[] {
  const row = (text: string, colour?: string): ReactNode => (
    <Row>
      <Text color={colour} dimColor={!colour}>
        {' '.repeat(margin) + oneLine(text)}
      </Text>
    </Row>
  );
  if (editors.editors.length === 0) return [];
  if (editors.isUnread) return [row('Enter reads it, and shows its hosts.', 'yellow')];
  const { hosts, groups, vault = '' } = inventory;
  const fault = VAULT_FAULTS[vault];
  const count = `${hosts.length} host${hosts.length === 1 ? '' : 's'}`;
  const summary =
    hosts.length > 0
      ? [
          `${count}: ${someOf(hosts.map(({ name }) => name))}`,
          someOf(groups.map(({ name, hostCount }) => `${name} (${hostCount})`)),
        ]
      : groups.slice(0, MOST_GROUPS).map(({ name, contract }) => `${name}: ${contract}`);
  return [...(fault ? [row(fault, 'red')] : []), ...summary.filter(Boolean).map((text) => row(text))];
}
