// A key is a step's id, and then its suffix: `@web1` for a host, `@@web1` for the one that a step with `once` ran
// for, `[0]` for an iteration, `~3#2` for attempt 2 of step 3.

export function splitKey(key: string): { id: string; keySuffix: string } {
  const at = key.search(/[@[~]|$/);
  return { id: key.slice(0, at), keySuffix: key.slice(at) };
}

/** A suffix and those that lead to it, longest first. */
export const startsOf = (keySuffix: string): string[] =>
  [...keySuffix.matchAll(/[@[~]|$/g)].map(({ index }) => keySuffix.slice(0, index)).reverse();

/** The ids of the steps that are past their first attempt in this part of a suffix. */
export const retriedIn = (keySuffix: string): string[] => keySuffix.match(/(?<=~)[^#]+/g) ?? [];

/** Gives the hosts in a suffix, outermost first. */
export type HostFinder = (keySuffix: string) => string[];

/** A name such as `deploy@web1` holds a mark of the suffix itself, so it can be found only by knowing it. */
export function hostFinder(names: string[]): HostFinder {
  const withMarks = names.filter((name) => /[@[~]/.test(name)).sort((a, b) => b.length - a.length);
  const patterns = [...withMarks.map((name) => name.replace(/\W/g, '\\$&')), '[^@[~]+'];
  const host = new RegExp(`(?<=@)(?:${patterns.join('|')})(?=[@[~]|$)`, 'g');
  return (keySuffix) => keySuffix.match(host) ?? [];
}

export const isWithin = (id: string, outerId: string): boolean => `${id}.`.startsWith(`${outerId}.`);

export const describeSuffix = (keySuffix: string): string =>
  keySuffix
    .replace(/@+/g, ' on ')
    .replace(/\[(\d+)\]/g, (_, index) => ` in iteration ${Number(index) + 1}`)
    .replace(/~[^#]+#/g, ' in attempt ');
