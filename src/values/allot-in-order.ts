import { type Allotment, poolOf, type TaskRequest } from './allot-request.ts';

interface CountedNode {
  index: number;
  /** Null if it is not known. */
  gpus: number | null;
  taken: number;
}

/** Shares as sflow makes them: each node's GPUs are handed out in order, and none twice. Nothing if they run out. */
export function allotInOrder(
  counts: (number | null)[],
  requests: TaskRequest[],
): Map<TaskRequest, Allotment[]> | undefined {
  const all = counts.map((gpus, index) => ({ index, gpus, taken: 0 }));
  const given = new Map<TaskRequest, Allotment[]>();
  for (const request of requests) {
    const pool = poolOf(request, all.length).flatMap((index) => all[index] ?? []);
    const shares: Allotment[] = [];
    for (let copy = 0; copy < request.copies; copy++) {
      const nodes = chooseNodes(request, copy, pool);
      const gpus = nodes?.length ? takeGpus(request.gpus, copy, nodes) : undefined;
      if (!nodes || !gpus) return undefined;
      shares.push({ nodes: nodes.map(({ index }) => index), gpus });
    }
    given.set(request, shares);
  }
  return given;
}

function chooseNodes(request: TaskRequest, copy: number, pool: CountedNode[]): CountedNode[] | undefined {
  const { indices, nodes, gpus, inTurn } = request;
  const exactly = (count: number, found: CountedNode[]): CountedNode[] | undefined =>
    found.length === count ? found : undefined;
  if (indices)
    return exactly(
      indices.length,
      indices.flatMap((index) => pool[index] ?? []),
    );
  if (nodes !== undefined) return exactly(nodes, pool.slice(inTurn ? 0 : copy * nodes).slice(0, nodes));
  const perNode = fewestGpus(pool);
  if (gpus === 0 || perNode === 0) return pool;
  if (gpus > perNode) return exactly(gpus / perNode, pool.filter(({ taken }) => taken === 0).slice(0, gpus / perNode));
  const roomy = pool.find(({ taken }) => taken + gpus <= perNode);
  return roomy ? [roomy] : pool;
}

function takeGpus(count: number, copy: number, nodes: CountedNode[]): number[] | undefined {
  const from = (start: number, length: number): number[] => Array.from({ length }, (_, offset) => start + offset);
  if (count === 0 || nodes.some(({ gpus }) => gpus === null)) return from(copy * count, count);
  // All nodes of a task get the same CUDA_VISIBLE_DEVICES, so they must have the same GPUs free.
  const start = nodes[0]?.taken ?? 0;
  const each = Math.ceil(count / nodes.length);
  if (nodes.some(({ taken }) => taken !== start) || start + each > fewestGpus(nodes)) return undefined;
  for (const node of nodes) node.taken = start + each;
  return from(start, each);
}

const fewestGpus = (nodes: CountedNode[]): number => Math.min(...nodes.map(({ gpus }) => gpus ?? 0));
