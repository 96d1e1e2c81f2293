/** The items, each after those it depends on and otherwise as given. A cycle is reported as a chain, and cut. */
export function dependencyOrder<Item>(
  items: Item[],
  dependencies: (item: Item) => Item[],
  onCycle: (chain: [Item, ...Item[]]) => void,
): Item[] {
  const ordered = new Set<Item>();
  // A stack of its own, since a chain may be as long as the file.
  const path: { item: Item; waitsFor: Item[] }[] = [];
  const onPath = new Map<Item, number>();
  const enter = (item: Item): void => {
    const depth = onPath.get(item);
    if (depth !== undefined) onCycle([item, ...path.slice(depth + 1).map((each) => each.item), item]);
    if (depth !== undefined || ordered.has(item)) return;
    onPath.set(item, path.length);
    path.push({ item, waitsFor: dependencies(item).toReversed() });
  };
  for (const item of items) {
    enter(item);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = top.waitsFor.pop();
      if (next !== undefined) enter(next);
      else {
        path.pop();
        onPath.delete(top.item);
        ordered.add(top.item);
      }
    }
  }
  return [...ordered];
}
