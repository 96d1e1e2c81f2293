import type { Delegation, HostFanOut } from '../../program/index.ts';
import { splitSelector } from '../../program/selector.ts';
import { UnknownValue } from '../../values/context.ts';
import { RunError } from '../../values/errors.ts';
import { toText } from '../../values/text.ts';
import type { Frame } from './frame.ts';
import { knownValueIn, showUnknown } from './frame-values.ts';
import type { RunHost, RunInventory } from './host.ts';

/** The hosts that a step selects, less those that `--limit` leaves out. */
export function hostsFor({ selector }: HostFanOut, frame: Frame, limit = frame.run.options.limit): RunHost[] {
  const { inventory } = frame.run;
  const value = knownValueIn(frame, selector);
  if (value instanceof UnknownValue) return [inventory.unknownHost(showUnknown(value.variable))];
  const patterns = [value].flat().flatMap((pattern) => splitSelector(toText(pattern, 'hosts')));
  const { hosts, unmatched, isEmptyOnPurpose } = inventory.mayLackHosts
    ? inventory.match(patterns)
    : inventory.select(patterns);
  const unknown = unmatched.map((pattern) => inventory.unknownHost(showUnknown(pattern)));
  if (hosts.length + unknown.length === 0 && !isEmptyOnPurpose && !(Array.isArray(value) && value.length === 0))
    throw new RunError(`the selector "${patterns.join(', ')}" leaves no host`);
  if (!limit?.length) return [...hosts, ...unknown];
  const allowed = new Set(inventory.match(limit.flatMap(splitSelector)).hosts);
  return [...hosts.filter((host) => allowed.has(host)), ...unknown];
}

/** The one host that a step acts on instead. `--limit` has no say in it. */
export function delegateFor(delegation: Delegation, frame: Frame): RunHost {
  const hosts = hostsFor(delegation, frame, []);
  if (hosts[0] && hosts.length === 1) return hosts[0];
  throw new RunError(`\`delegate\` needs one host, and this selects ${hosts.length || 'none'}`);
}

/** A `--limit` that no host can meet would skip every step and end well. With a `!`, as in `!all`, that may be meant. */
export function checkLimit(limit: string[], inventory: RunInventory): void {
  const patterns = limit.flatMap(splitSelector);
  if (inventory.select(patterns).hosts.length > 0 || patterns.some((pattern) => pattern.includes('!'))) return;
  throw new RunError('no host is left');
}
