import type { Step } from '../../../../program/index.ts';
import { inDependencyOrder } from '../../../dependency-order.ts';

export interface ParallelBranch {
  step: Step;
  /** The same array for all the branches of one `parallel`. */
  siblings: Step[];
  index: bigint;
  /** A bit for each sibling that it waits for, directly or through others. */
  awaited: bigint;
  outer?: ParallelBranch;
}

/** The branches, each after all that it needs. */
export function branchesOf(siblings: Step[], outer: ParallelBranch | undefined): ParallelBranch[] {
  const branches = new Map(
    siblings.map((step, index) => [step.id, { step, siblings, index: BigInt(index), awaited: 0n, outer }]),
  );
  const needed = (branch: ParallelBranch): ParallelBranch[] =>
    (branch.step.needs ?? []).flatMap((id) => branches.get(id) ?? []);
  const ordered = inDependencyOrder(branches.values(), needed);
  for (const branch of ordered) {
    for (const earlier of needed(branch)) branch.awaited |= earlier.awaited | (1n << earlier.index);
  }
  return ordered;
}

/** The branches around `a` and `b` that may run at the same time, if there are such. */
export function concurrentBranches(
  a: ParallelBranch | undefined,
  b: ParallelBranch | undefined,
): [ParallelBranch, ParallelBranch] | undefined {
  for (let first = a; first; first = first.outer) {
    for (let second = b; second; second = second.outer) {
      if (first.siblings !== second.siblings || first === second) continue;
      return awaits(first, second) || awaits(second, first) ? undefined : [first, second];
    }
  }
  return undefined;
}

const awaits = (later: ParallelBranch, earlier: ParallelBranch): boolean =>
  ((later.awaited >> earlier.index) & 1n) === 1n;
