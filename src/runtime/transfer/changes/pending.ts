import type { Machine } from '../../hosts/machine.ts';

const byMachine = new WeakMap<Machine, Map<string, string>>();

/** The texts that a check would have written so far, by real path, so that later steps build on them. `shared` are another wrapper's of the same machine. */
export function pendingTexts(machine: Machine, shared = new Map<string, string>()): Map<string, string> {
  const texts = byMachine.get(machine) ?? shared;
  byMachine.set(machine, texts);
  return texts;
}
