/** A copy with these items before `index`. Node 18 has no `toSpliced`. */
export const inserted = <Item>(list: Item[], index: number, ...items: Item[]): Item[] => [
  ...list.slice(0, index),
  ...items,
  ...list.slice(index),
];
