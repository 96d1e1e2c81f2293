import type { Machine } from '../../hosts/machine.ts';

const byMachine = new WeakMap<Machine, Map<string, string>>();

/** The texts that a check would have written so far, by real path, so that later steps build on them. */
export function pendingTexts(machine: Machine): Map<string, string> {
  const texts = byMachine.get(machine) ?? new Map<string, string>();
  byMachine.set(machine, texts);
  return texts;
}
