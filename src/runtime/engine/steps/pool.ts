/** Works through the items in order, `limit` at a time, starting no more once `shouldStop` says so. */
export async function runPool<Item>(
  items: Item[],
  limit: number,
  shouldStop: () => boolean,
  work: (item: Item, index: number) => Promise<void>,
): Promise<void> {
  const queue = items.entries();
  const worker = async (): Promise<void> => {
    while (!shouldStop()) {
      const next = queue.next();
      if (next.done) return;
      await work(next.value[1], next.value[0]);
    }
  };
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, worker));
}
