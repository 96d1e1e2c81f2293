// A play's hosts: their order, and how `serial` parts them.

import { RunError } from '../../../values/errors.ts';
import type { TaskKeywords } from '../basics/keywords.ts';

const ORDERS: Record<string, (names: string[]) => string[]> = {
  reverse_inventory: (names) => [...names].reverse(),
  sorted: (names) => [...names].sort(),
  reverse_sorted: (names) => [...names].sort().reverse(),
  shuffle: (names) =>
    names
      .map((name) => ({ name, rank: Math.random() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ name }) => name),
};

export const inPlayOrder = (names: string[], keywords: TaskKeywords): string[] =>
  ORDERS[keywords.text('order') ?? '']?.(names) ?? names;

/** The last size repeats, and a size of 0 takes all that are left. */
export function batchesOf(names: string[], keywords: TaskKeywords): string[][] {
  const sizes = keywords.texts('serial').map((written) => sizeOf(written, names.length));
  const batches: string[][] = [];
  for (let start = 0; start < names.length; ) {
    const size = sizes[batches.length] ?? sizes.at(-1) ?? 0;
    const end = size > 0 ? start + size : names.length;
    batches.push(names.slice(start, end));
    start = end;
  }
  return batches;
}

function sizeOf(written: string, total: number): number {
  const [, number, percent] = /^\s*(-?\d+)\s*(%?)\s*$/.exec(written) ?? [];
  if (number === undefined) throw new RunError('`serial` must be a whole number, a percentage, or a list of these');
  return percent ? Math.max(1, Math.floor((Number(number) * total) / 100)) : Number(number);
}
