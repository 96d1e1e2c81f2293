import type { CheckinAction } from '../../program/index.ts';
import { splitSelector } from '../../program/selector.ts';
import { RunError } from '../../values/errors.ts';
import { selectHostsInTime } from '../../values/regex-time.ts';
import { toText } from '../../values/text.ts';
import type { Prepare } from '../engine/action-context.ts';
import { findProvider, type Lease, leasesOf, releaseAll } from '../providers/leases.ts';

export const prepare: Prepare<CheckinAction> = (action, context) => {
  const { name } = findProvider(context.providers, action.provider);
  const selector = action.hosts && [context.value(action.hosts)].flat();
  const patterns = selector?.flatMap((pattern) => splitSelector(toText(pattern, 'hosts')));
  return {
    detail: patterns ? `${name}: ${patterns.join(', ')}` : name,
    async perform() {
      // With nothing held there is nothing to do, so that it is safe in a `finally`.
      const leases = leasesOf(context.providers).of(name);
      const chosen = patterns && leases.length > 0 ? choose(patterns, leases, name) : undefined;
      const before = leases.flatMap(({ names }) => names);
      const hosts = chosen ?? before;
      await releaseAll(leases, (lease) => lease.release(context, chosen));
      return { changed: hosts.length > 0, fields: { hosts } };
    },
  };
};

function choose(patterns: string[], leases: Lease[], provider: string): string[] {
  const held = leases.flatMap(({ hosts }) => hosts);
  const { hosts, unmatched } = selectHostsInTime(patterns, { named: held });
  if (unmatched.length === 0) return hosts.map(({ name }) => name);
  const names = held.map(({ name }) => name).join(', ');
  throw new RunError(`no host of ${provider} matches "${unmatched[0]}"`, `it has given ${names}`);
}
