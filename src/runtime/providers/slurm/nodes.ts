import type { RunHost } from '../../engine/host.ts';

/** The hosts that are Slurm's nodes, each with the way to write an srun for it. */
export const NODES = new WeakMap<RunHost, (resources: string[]) => string[]>();
