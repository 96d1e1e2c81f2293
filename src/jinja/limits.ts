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
  /** What is made counts as steps too. */
  itemsInAStep: 4,
  charactersInAStep: 100,
  items: 1_000_000,
  characters: 64 * 1024 * 1024,
};

/** Refuses a list or a text that is too large, before it is made. */
export function limitSize(size: number, unit: 'items' | 'characters'): void {
  if (size > JINJA_LIMITS[unit]) mistake(`this would have ${size} ${unit}, and the limit is ${JINJA_LIMITS[unit]}`);
}

/** Joins the texts of a list's items. A list that holds another twice, again and again, is small until it is printed. */
export function joinWithinLimit<Item>(items: Item[], textOf: (item: Item) => string, separator: string): string {
  let size = 0;
  const texts = items.map((item) => {
    const text = textOf(item);
    size += text.length + separator.length;
    limitSize(size, 'characters');
    return text;
  });
  return texts.join(separator);
}
