// The patterns of a play's `hosts` and of `--limit`, such as `web:&eu:!web3`.
import { regexMatches, regexOf } from '../../jinja/library/regex.ts';
import { nameGlob } from '../../program/glob.ts';
import { RunError } from '../../values/errors.ts';
import { nearest } from '../../values/nearest.ts';
import { withRunErrors } from '../templating/errors.ts';

export const LOCAL_NAMES = ['localhost', '127.0.0.1', '::1'];

interface MatchableHosts {
  groups: Map<string, string[]>;
  hosts: string[];
  /** The host that one of `LOCAL_NAMES` means. */
  localName(name: string): string;
}

/** Commas part the terms. Where there are none, colons and spaces do. */
function termsOf(pattern: string, hosts: string[]): string[] {
  const whole = pattern.trim();
  if (whole.includes(',')) return whole.split(',').flatMap((term) => termsOf(term, hosts));
  const name = whole.replace(/^[&!]/, '');
  if (hosts.includes(name) || LOCAL_NAMES.includes(name)) return [whole];
  return whole.match(/(?:[^\s:[\]]|\[[^\]]*\])+/g) ?? [];
}

/** Whatever their order, the plain terms are joined first, then those with `&` narrow that, and those with `!` take away. */
export function hostsMatching(pattern: string, known: MatchableHosts, warn: (message: string) => void): string[] {
  const terms = termsOf(pattern, known.hosts);
  const hostsOf = (term: string): string[] => hostsOfTerm(term, known, warn);
  const marked = (mark: string): Set<string>[] =>
    terms.filter((term) => term.startsWith(mark)).map((term) => new Set(hostsOf(term.slice(1))));
  const plain = terms.filter((term) => !/^[&!]/.test(term));
  const [required, excluded] = [marked('&'), marked('!')];
  return [...new Set((plain.length > 0 || terms.length === 0 ? plain : ['all']).flatMap(hostsOf))].filter(
    (host) => required.every((hosts) => hosts.has(host)) && !excluded.some((hosts) => hosts.has(host)),
  );
}

/** `web[0]`, `web[-1]` and `web[1:2]`, which includes its end. */
function hostsOfTerm(term: string, known: MatchableHosts, warn: (message: string) => void): string[] {
  const [, name = term, index, from, to] = /^([^~].*)\[(?:(-?\d+)|(\d+)[:-](\d*))\]$/.exec(term) ?? [];
  const hosts = hostsNamed(name, known, warn);
  if (from !== undefined) return hosts.slice(Number(from), to ? Number(to) + 1 : undefined);
  if (index === undefined || hosts.length === 0) return hosts;
  const host = hosts.at(Number(index));
  if (host === undefined) throw new RunError(`there is no ${term}, since ${name} has only ${hosts.length}`);
  return [host];
}

function hostsNamed(name: string, known: MatchableHosts, warn: (message: string) => void): string[] {
  if (known.hosts.includes(name)) return [name];
  const pattern = name.startsWith('~') ? withRunErrors(() => regexOf(name.slice(1), 'y')) : nameGlob(name);
  const fits = (each: string): boolean =>
    name.startsWith('~') ? regexMatches(each, new RegExp(pattern)) : pattern.test(each);
  const groups = [...known.groups].filter(([group]) => fits(group));
  const hosts = groups.length === 0 || /^~|[.?*[]/.test(name) ? known.hosts.filter(fits) : [];
  const found = [...new Set([...groups.flatMap(([, members]) => members), ...hosts])];
  if (found.length === 0 && LOCAL_NAMES.includes(name)) return [known.localName(name)];
  if (found.length === 0 && groups.length === 0) {
    const near = nearest(name, [...known.groups.keys(), ...known.hosts]);
    warn(`no host or group matches ${name}${near ? `; did you mean ${near}?` : ''}`);
  }
  return found;
}
