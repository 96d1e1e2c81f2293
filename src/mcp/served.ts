import type { Program } from '../program/index.ts';
import type { RunOptions } from '../runtime/options.ts';

/** The file with the hosts of one inventory, and what the operator said of every call. */
export interface Served {
  /** What a client calls that inventory. Absent when there is no choice. */
  inventoryName?: string;
  program: Program;
  options: RunOptions;
  /** Of a playbook: whether the operator's `-e` sets this variable. */
  isGiven?(name: string): boolean;
}

export type ServedChoices = [Served, ...Served[]];
