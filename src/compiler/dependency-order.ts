/**
 * The items, each after those that it needs and otherwise as given. A cycle is cut, and `onCycle` gets its members.
 * It keeps a stack of its own, since a chain may be thousands long.
 */
export function inDependencyOrder<Item>(
  items: Iterable<Item>,
  needsOf: (item: Item) => Item[],
  onCycle?: (members: [Item, ...Item[]]) => void,
): Item[] {
  const done = new Set<Item>();
  const trail: { item: Item; needs: Iterator<Item> }[] = [];
  const placeOnTrail = new Map<Item, number>();
  const enter = (item: Item): void => {
    const place = placeOnTrail.get(item);
    if (place !== undefined) onCycle?.([item, ...trail.slice(place + 1).map((each) => each.item)]);
    if (place !== undefined || done.has(item)) return;
    placeOnTrail.set(item, trail.length);
    trail.push({ item, needs: new Set(needsOf(item)).values() });
  };
  for (const start of items) {
    enter(start);
    for (let top = trail.at(-1); top; top = trail.at(-1)) {
      const next = top.needs.next();
      if (!next.done) enter(next.value);
      else {
        trail.pop();
        placeOnTrail.delete(top.item);
        done.add(top.item);
      }
    }
  }
  return [...done];
}
