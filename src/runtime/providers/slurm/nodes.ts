import type { Host } from '../../engine/inventory.ts';

/** The hosts that are Slurm's nodes, each with the way to write an srun for it. */
export const NODES = new WeakMap<Host, (resources: string[]) => string[]>();
