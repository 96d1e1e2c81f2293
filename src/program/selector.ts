import { nameGlob } from './glob.ts';
import { canonicalName } from './name.ts';

export interface Selectable {
  name: string;
  tags: string[];
}

/** What a selector chooses from. */
export interface Candidates<Host> {
  named: Host[];
  server?: Host;
  /** Groups that an inventory declares with no host in them. */
  emptyGroups?: string[];
}

export interface Selection<Host> {
  hosts: Host[];
  /** Patterns that match no host, exclusions too: a misspelt `!db` would otherwise deploy to db. */
  unmatched: string[];
  /** It asks only for groups that are empty, so that no host is what was meant. */
  isEmptyOnPurpose: boolean;
}

/** The patterns in one text: commas part them, except inside `/regex/`. */
export const splitSelector = (text: string): string[] =>
  (text.match(/\s*[!&]?\/.*?\/\s*(?=,|$)|[^,]+/g) ?? []).map((pattern) => pattern.trim()).filter(Boolean);

/** A pattern without its `!` or `&`. */
export const barePattern = (pattern: string): string => pattern.replace(/^[!&]/, '');

/** Hosts in the order that the patterns name them. Throws a SyntaxError for a bad regex. */
export function selectHosts<Host extends Selectable>(
  patterns: string[],
  candidates: Candidates<Host>,
): Selection<Host> {
  const matches = patterns.flatMap((pattern) => matchParts(pattern, candidates));
  const wanted = matches.filter(({ pattern }) => pattern === barePattern(pattern));
  const onlyNarrows = matches.length > 0 && wanted.length === 0;
  const chosen = new Set(onlyNarrows ? allOf(candidates) : wanted.flatMap(({ hosts = [] }) => hosts));
  for (const { pattern, hosts = [] } of matches) {
    if (pattern.startsWith('!')) for (const host of hosts) chosen.delete(host);
    if (!pattern.startsWith('&')) continue;
    const kept = new Set(hosts);
    for (const host of chosen) if (!kept.has(host)) chosen.delete(host);
  }
  return {
    hosts: [...chosen],
    unmatched: matches.flatMap(({ pattern, hosts }) => (hosts ? [] : pattern)),
    isEmptyOnPurpose: wanted.length > 0 && wanted.every(({ hosts }) => hosts?.length === 0),
  };
}

const allOf = <Host>({ named, server }: Candidates<Host>): Host[] => (named.length === 0 && server ? [server] : named);

/** Colons part patterns too, as in Ansible, unless they belong to a regex or to a name such as an IPv6 address. */
function matchParts<Host extends Selectable>(
  written: string,
  candidates: Candidates<Host>,
): { pattern: string; hosts: Host[] | undefined }[] {
  const match = (pattern: string) => ({ pattern, hosts: hostsMatching(barePattern(pattern), candidates) });
  const whole = match(written);
  if (whole.hosts || !written.includes(':') || /^[!&]?[~/]|::/.test(written)) return [whole];
  const parts = (written.match(/[^:\s]+/g) ?? []).map(match);
  return parts.some(({ hosts }) => hosts) ? parts : [whole];
}

/** Undefined when the pattern names neither a host nor a group. */
function hostsMatching<Host extends Selectable>(pattern: string, candidates: Candidates<Host>): Host[] | undefined {
  const { server, emptyGroups = [] } = candidates;
  const all = allOf(candidates);
  if (pattern === 'all' && all.length > 0) return all;
  const regex = regexOf(pattern);
  const name = canonicalName(pattern);
  // `db_1` may stand for `db-1`, but only where nothing is called `db_1`.
  const tests = [
    (label: string) => label === pattern || regex.test(label),
    (label: string) => canonicalName(label) === name,
  ];
  for (const test of tests) {
    const hosts = all.filter((host) => test(host.name) || host.tags.some(test));
    if (hosts.length > 0 || emptyGroups.some(test)) return hosts;
  }
  return server?.name === pattern ? [server] : undefined;
}

function regexOf(pattern: string): RegExp {
  if (/^\/.+\/$/.test(pattern)) return new RegExp(pattern.slice(1, -1));
  // Ansible's regexes match from the start of a name.
  return /^~./.test(pattern) ? new RegExp(`^(?:${new RegExp(pattern.slice(1)).source})`) : nameGlob(pattern);
}
