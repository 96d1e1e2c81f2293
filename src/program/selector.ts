import { nameGlob } from './glob.ts';
import { canonicalName } from './name.ts';

export interface Selectable {
  name: string;
  tags: string[];
}

export interface Selection<Host> {
  hosts: Host[];
  /** Patterns that match no host, exclusions too: a misspelt `!db` would otherwise deploy to db. */
  unmatched: string[];
}

/** The patterns in one text: commas part them, except inside `/regex/`. */
export const splitSelector = (text: string): string[] =>
  (text.match(/\s*!?\/.*?\/\s*(?=,|$)|[^,]+/g) ?? []).map((pattern) => pattern.trim()).filter(Boolean);

/** Hosts in the order that the patterns name them. Throws a SyntaxError for a bad `/regex/`. */
export function selectHosts<Host extends Selectable>(
  patterns: string[],
  named: Host[],
  server?: Host,
): Selection<Host> {
  const all = named.length === 0 && server ? [server] : named;
  const onlyExcludes = patterns.length > 0 && patterns.every((pattern) => pattern.startsWith('!'));
  const chosen = new Set(onlyExcludes ? all : []);
  const excluded = new Set<Host>();
  const unmatched: string[] = [];
  for (const written of patterns) {
    const excludes = written.startsWith('!');
    const pattern = excludes ? written.slice(1) : written;
    const matches = pattern === 'all' ? [...all] : all.filter(matcher(pattern));
    if (matches.length === 0 && server?.name === pattern) matches.push(server);
    if (matches.length === 0) unmatched.push(written);
    for (const host of matches) (excludes ? excluded : chosen).add(host);
  }
  return { hosts: [...chosen].filter((host) => !excluded.has(host)), unmatched };
}

function matcher(pattern: string): (host: Selectable) => boolean {
  const isRegex = /^\/.+\/$/.test(pattern);
  const regex = isRegex ? new RegExp(pattern.slice(1, -1)) : nameGlob(pattern);
  const name = canonicalName(pattern);
  return (host) => [host.name, ...host.tags].some((label) => regex.test(label) || canonicalName(label) === name);
}
