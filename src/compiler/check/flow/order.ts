/** Each item after those it needs. A loop rather than recursion, since a chain may be thousands long. */
export function inDependencyOrder<Item>(
  items: Iterable<Item>,
  needsOf: (item: Item) => Item[],
  onCycle?: (members: [Item, ...Item[]]) => void,
): Item[] {
  const done = new Set<Item>();
  const open = new Set<Item>();
  const trail: { item: Item; needs: Iterator<Item> }[] = [];
  const enter = (item: Item): void => {
    open.add(item);
    trail.push({ item, needs: new Set(needsOf(item)).values() });
  };
  for (const start of items) {
    if (!done.has(start)) enter(start);
    for (let top = trail.at(-1); top; top = trail.at(-1)) {
      const next = top.needs.next();
      if (next.done) {
        open.delete(top.item);
        done.add(top.item);
        trail.pop();
      } else if (open.has(next.value)) {
        const rest = trail.slice(trail.findLastIndex(({ item }) => item === next.value) + 1);
        onCycle?.([next.value, ...rest.map(({ item }) => item)]);
      } else if (!done.has(next.value)) enter(next.value);
    }
  }
  return [...done];
}
