// Holds an inventory's hosts, as a whole, to the groups of a site.
import { tableAt } from '../../files/documents/build.ts';
import type { FaultLog } from '../../files/documents/faults.ts';
import { entriesOf, scalarsIn, type TableEntry, type TableNode } from '../../files/documents/node.ts';
import type { HostDefinition, Site, Span } from '../../program/index.ts';
import { canonicalName } from '../../program/name.ts';
import { groupsFor, siteVariables } from '../../program/site.ts';
import { nearest } from '../../values/nearest.ts';
import type { Inventory } from '../types.ts';
import { beyondContract, brokenContract } from './messages.ts';

type SiteProgram = { site: Site; server?: HostDefinition };

export interface WrittenHost extends TableEntry<TableNode> {
  tags: string[];
}

const MOST_NAMES_SHOWN = 5;

const counted = (count: number): string => `${count} ${count === 1 ? 'host' : 'hosts'}`;

/** The hosts that are in a group of the site. A company's inventory may hold many that are none of its business. */
export function hostsOfSite(all: WrittenHost[], site: Site, log: FaultLog): WrittenHost[] {
  const isMember = ({ tags }: WrittenHost): boolean => groupsFor(site, tags).length > 0;
  const others = all.filter((host) => !isMember(host));
  if (others[0]) {
    const verb = others.length === 1 ? 'is' : 'are';
    const names = others.slice(0, MOST_NAMES_SHOWN).map(({ key }) => key);
    if (others.length > names.length) names.push('…');
    const message = `${counted(others.length)} ${verb} in no group of the site, and ${verb} left out: ${names.join(', ')}`;
    log.report(
      beyondContract(message, `its groups are ${site.groups.map(({ name }) => name).join(', ')}`),
      others[0].keySpan,
    );
  }
  const members = all.filter(isMember);
  refuseJumpsThrough(new Set(others.map(({ key }) => key)), members, log);
  return members;
}

/** In scc's own format a jump names another host, whose settings would be lost. Ansible's is an address already. */
function refuseJumpsThrough(leftOut: Set<string>, members: WrittenHost[], log: FaultLog): void {
  for (const hop of members.flatMap(({ node }) => scalarsIn(node.fields.jump))) {
    const gate = hop.text.split(',').find((name) => leftOut.has(name.trim()));
    if (gate === undefined || hop.verbatim) continue;
    const message = `the jump host ${gate.trim()} is in no group of the site`;
    log.report(brokenContract(message, 'write its [user@]address[:port] as the jump'), hop.span);
  }
}

/** A selector would take a host for the group of its name, and a run would take one for the server. */
export function refuseTakenName(
  { key, keySpan, tags }: WrittenHost,
  { site, server }: SiteProgram,
  log: FaultLog,
): void {
  const refuse = (owner: string): void =>
    log.report(brokenContract(`the host ${key} has the name of ${owner}`, 'rename it'), keySpan);
  if (key === server?.name) refuse("the scenario's own server");
  if (key !== 'all' && !tags.includes(key) && site.groups.some(({ name }) => name === key))
    refuse('a group that it is not in');
}

/** A misspelt name would otherwise leave a default in force, unseen. */
export function warnOfUndeclared(hosts: WrittenHost[], site: Site, { referred }: Inventory, log: FaultLog): void {
  const declared = siteVariables({ site });
  const seen = new Set([...declared.map(({ name }) => name), ...[...referred].map(canonicalName)]);
  for (const { node } of hosts) {
    for (const { key, keySpan } of entriesOf(tableAt(node, 'variables'))) {
      if (seen.has(canonicalName(key))) continue;
      seen.add(canonicalName(key));
      const near = nearest(
        key,
        declared.map(({ written }) => written),
      );
      const help = near ? `did you mean ${near}?` : 'an input of the scenario is given with --var';
      log.report(beyondContract(`the site has no variable ${key}, so no step sees it`, help), keySpan);
    }
  }
}

/** `whole` is blamed for a group that the inventory never names. */
export function checkCounts(hosts: WrittenHost[], site: Site, { groups }: Inventory, whole: Span, log: FaultLog): void {
  const strangers = [...groups.keys()].filter((name) => !site.groups.some((group) => group.name === name));
  for (const { name, min, max } of site.groups) {
    const count = hosts.filter(({ tags }) => name === 'all' || tags.includes(name)).length;
    const near = nearest(name, strangers);
    const help = near ? `is the group ${near} meant to be ${name}?` : '--inventory-template shows what the site needs';
    const refuse = (problem: string): void =>
      log.report(
        brokenContract(`the group ${name} ${problem}, and has ${count}`, help),
        (name !== 'all' && groups.get(name)) || whole,
      );
    if (count < min) refuse(`needs at least ${counted(min)}`);
    else if (max !== undefined && count > max) refuse(`takes at most ${counted(max)}`);
  }
}
