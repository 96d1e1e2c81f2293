import type { Table, Value } from './value.ts';

/** JavaScript puts the keys that are whole numbers first, in rising order. Jinja must see them as they were written. */
const writtenOrders = new WeakMap<Table, string[]>();

export function tableOf(entries: [string, Value][]): Table {
  const table: Table = Object.fromEntries(entries);
  if (entries.some(([key]) => /^\d+$/.test(key))) writtenOrders.set(table, [...new Set(entries.map(([key]) => key))]);
  return table;
}

export const keysInOrder = (table: Table): string[] => writtenOrders.get(table) ?? Object.keys(table);
