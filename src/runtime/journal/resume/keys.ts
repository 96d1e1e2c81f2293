// A key is a step's id, and then its trail: `@web1` for a host, `[0]` for an iteration, `~3#2` for attempt 2 of step 3.

export function splitKey(key: string): { id: string; trail: string } {
  const at = key.search(/[@[~]|$/);
  return { id: key.slice(0, at), trail: key.slice(at) };
}

/** A trail and those that lead to it, longest first. */
export const startsOf = (trail: string): string[] =>
  [...trail.matchAll(/[@[~]|$/g)].map(({ index }) => trail.slice(0, index)).reverse();

/** The ids of the steps that are past their first attempt in this part of a trail. */
export const retriedIn = (trail: string): string[] => trail.match(/(?<=~)[^#]+/g) ?? [];

export const isWithin = (id: string, outerId: string): boolean => `${id}.`.startsWith(`${outerId}.`);

export const describeTrail = (trail: string): string =>
  trail
    .replaceAll('@', ' on ')
    .replace(/\[(\d+)\]/g, (_, index) => ` in iteration ${Number(index) + 1}`)
    .replace(/~[^#]+#/g, ' in attempt ');
