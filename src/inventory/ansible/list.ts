import { type FaultLog, reportingFatal } from '../../files/documents/faults.ts';
import type { Span } from '../../program/index.ts';
import type { AnsibleInventory } from './model.ts';
import { addHosts } from './patterns.ts';

const COMMAND_LINE: Span = { file: '-i', line: 1, column: 1, length: 0 };

/** Adds the hosts of `-i a,b,` to a group, and says whether all of them could be read. */
export function readList(list: string, groupName: string, inventory: AnsibleInventory, log: FaultLog): boolean {
  const group = inventory.group(groupName, COMMAND_LINE);
  const add = (key: string): boolean =>
    reportingFatal(log, () => addHosts(inventory, group, { key, keySpan: COMMAND_LINE }, []) ?? true) ?? false;
  return list
    .split(',')
    .flatMap((pattern) => pattern.trim() || [])
    .map(add)
    .every(Boolean);
}
