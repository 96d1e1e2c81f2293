import type { Masker } from '../../values/secrets/masker.ts';
import { type Ended, type JournalRecord, mapTable, type Stored, type StoredTable } from './records.ts';

/** Among the names that are withheld, a step's `stdout`, `body` and the like. */
export const FIELDS = '.';

/** Takes out every value in which the masker knows a secret. */
export function withoutSecrets(record: JournalRecord, masker: Masker): JournalRecord {
  if (masker.secrets.size === 0) return record;
  const isSecret = (value: Stored | undefined): boolean => {
    if (value === undefined || value === null || typeof value === 'boolean') return false;
    if (typeof value !== 'object') return masker.mask(String(value)) !== String(value);
    return (Array.isArray(value) ? value : Object.entries(value)).some(isSecret);
  };
  const secretNames = (table: StoredTable = {}): string[] => Object.keys(table).filter((name) => isSecret(table[name]));
  switch (record.type) {
    case 'run': {
      const settings = mapTable(record.settings, (words) => words.map((word) => (isSecret(word) ? null : word)));
      return { ...record, settings, inputs: without(record.inputs, secretNames(record.inputs)) };
    }
    case 'drawn':
    case 'seen':
      return isSecret(record.value) ? { ...record, value: undefined } : record;
    case 'ended': {
      const fault = record.fault && (mapTable(record.fault, (text) => text && masker.mask(text)) as Ended['fault']);
      const names = [...secretNames(record.outputs), ...(secretNames(record.fields).length > 0 ? [FIELDS] : [])];
      return withhold({ ...record, fault }, names);
    }
    default:
      return record;
  }
}

export function withhold(ended: Ended, names: string[]): Ended {
  if (names.length === 0) return ended;
  return {
    ...ended,
    outputs: ended.outputs && without(ended.outputs, names),
    fields: names.includes(FIELDS) ? undefined : ended.fields,
    withheld: [...(ended.withheld ?? []), ...names],
  };
}

const without = (table: StoredTable, names: string[]): StoredTable =>
  Object.fromEntries(Object.entries(table).filter(([name]) => !names.includes(name)));
