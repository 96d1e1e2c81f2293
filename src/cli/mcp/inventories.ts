import { expandHome } from '../../files/home.ts';
import type { RunArguments } from '../../runtime/cli/arguments.ts';
import { UsageError } from '../../values/errors.ts';

export interface OfferedInventory {
  /** Absent for the hosts of `-i`, or the file's own. */
  name?: string;
  sources: string[] | undefined;
}

/** A name that is given again adds to its inventory, as a second `-i` does. */
export function offeredInventories(flags: RunArguments['flags']): OfferedInventory[] {
  const offers = flags['offer-inventory'];
  if (!offers) return [{ sources: flags.inventory }];
  if (flags.inventory)
    throw new UsageError('-i cannot go with --offer-inventory', 'offer that inventory too, under a name');
  const byName = new Map<string, string[]>();
  for (const offer of offers) {
    const [, name, source] = /^([\w.-]+)=(.+)$/s.exec(offer) ?? [];
    if (!name || !source)
      throw new UsageError('--offer-inventory takes NAME=FILE', 'a name has letters, digits, and any of . _ -');
    // A shell leaves a `~` after `=` as it is.
    byName.set(name, [...(byName.get(name) ?? []), expandHome(source)]);
  }
  return [...byName].map(([name, sources]) => ({ name, sources }));
}
