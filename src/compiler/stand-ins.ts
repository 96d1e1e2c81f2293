import type { Selectable } from '../program/selector.ts';

/** Any host of a site that is in just these groups. Its `name` is for messages, and no selector can spell it. */
export interface StandIn extends Selectable {
  standsIn: true;
}

/** Up to this many groups, every mix of them has a stand-in. Past it, each group, each pair and all together do. */
const MOST_GROUPS_MIXED = 6;

/** What the compiler checks steps with, in place of the hosts that only a run knows. Fewest groups first. */
export function standInsFor(declared: string[]): StandIn[] {
  const groups = declared.filter((name) => name !== 'all');
  const largest = groups.length > MOST_GROUPS_MIXED ? 2 : groups.length;
  const mixes: string[][] = [[]];
  for (const group of groups)
    mixes.push(...mixes.filter(({ length }) => length < largest).map((mix) => [...mix, group]));
  if (largest < groups.length) mixes.push(groups);
  return mixes
    .filter(({ length }) => length > 0 || declared.includes('all'))
    .sort((a, b) => a.length - b.length)
    .map((tags) => ({ name: `a host of ${tags.join(' and ') || 'no group'}`, tags, standsIn: true }));
}

export const isStandIn = (host: Selectable | undefined): host is StandIn => host !== undefined && 'standsIn' in host;
