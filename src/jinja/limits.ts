import { mistake } from './errors.ts';

export const JINJA_LIMITS = {
  /** Brackets in an expression, and statements in statements. */
  nesting: 50,
  /** Operators, fields and filters in one tag. */
  operations: 1000,
  /** Macros, includes and recursive loops that are running at once. */
  calls: 100,
  /** Tags and turns of loops in one rendering. */
  steps: 5_000_000,
  items: 1_000_000,
  characters: 64 * 1024 * 1024,
};

/** Refuses a list or a text that is too large, before it is made. */
export function limitSize(size: number, unit: 'items' | 'characters'): void {
  if (size > JINJA_LIMITS[unit]) mistake(`this would have ${size} ${unit}, and the limit is ${JINJA_LIMITS[unit]}`);
}
