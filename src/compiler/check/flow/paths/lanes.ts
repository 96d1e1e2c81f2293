import type { Step } from '../../../../program/index.ts';
import { inDependencyOrder } from '../../../dependency-order.ts';

/** One branch of a `parallel`. */
export interface Lane {
  step: Step;
  /** The same array for all the branches of one `parallel`. */
  siblings: Step[];
  index: bigint;
  /** A bit for each sibling that it waits for, directly or through others. */
  awaited: bigint;
  outer?: Lane;
}

/** The branches, each after all that it needs. */
export function lanesOf(siblings: Step[], outer: Lane | undefined): Lane[] {
  const lanes = new Map(
    siblings.map((step, index) => [step.id, { step, siblings, index: BigInt(index), awaited: 0n, outer }]),
  );
  const needed = (lane: Lane): Lane[] => (lane.step.needs ?? []).flatMap((id) => lanes.get(id) ?? []);
  const ordered = inDependencyOrder(lanes.values(), needed);
  for (const lane of ordered) {
    for (const earlier of needed(lane)) lane.awaited |= earlier.awaited | (1n << earlier.index);
  }
  return ordered;
}

/** The branches around `a` and `b` that may run at the same time, if there are such. */
export function rivals(a: Lane | undefined, b: Lane | undefined): [Lane, Lane] | undefined {
  for (let first = a; first; first = first.outer) {
    for (let second = b; second; second = second.outer) {
      if (first.siblings !== second.siblings || first === second) continue;
      return awaits(first, second) || awaits(second, first) ? undefined : [first, second];
    }
  }
  return undefined;
}

const awaits = (later: Lane, earlier: Lane): boolean => ((later.awaited >> earlier.index) & 1n) === 1n;
