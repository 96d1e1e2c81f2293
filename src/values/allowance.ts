import type { Expr } from '../program/index.ts';
import { describe } from './describe.ts';
import { LimitError } from './errors.ts';
import type { Value } from './value.ts';

const MOST_IN_RANGES = 3_000_000;
const MOST_MAPPED = 30_000_000;
const LONGEST_LIST = 16_000_000;
/** Text takes the room of one item for this many characters. */
const CHARACTERS_AN_ITEM = 8;

/** What one expression has made so far. Lists inside lists can fill the memory, each of them within its own limit. */
export class Allowance {
  #inRanges = 0;
  #mapped = 0;

  countRange(items: Value, expr: Expr): void {
    this.#inRanges += sizeOf(items);
    if (this.#inRanges > MOST_IN_RANGES) refuse(expr, MOST_IN_RANGES, 'from all the ranges of one expression');
  }

  /** For what the function of a `map` gives, which is kept. */
  countMapped(value: Value, expr: Expr): void {
    this.#mapped += sizeOf(value);
    if (this.#mapped > MOST_MAPPED) refuse(expr, MOST_MAPPED, 'from all the maps of one expression');
  }
}

/** A list can be doubled again and again. */
export function checkedList(items: Value[], expr: Expr): Value[] {
  return items.length > LONGEST_LIST ? refuse(expr, LONGEST_LIST, 'in a list') : items;
}

function sizeOf(value: Value): number {
  if (typeof value === 'string') return value.length / CHARACTERS_AN_ITEM;
  return Array.isArray(value) ? value.length : 0;
}

function refuse(expr: Expr, limit: number, where: string): never {
  const message = `\`${describe(expr)}\` is past the limit of ${limit / 1e6} million items ${where}`;
  throw new LimitError(message, 'make less at once, or leave this work to a command');
}
