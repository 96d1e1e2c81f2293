import type { Node } from '../../read/node.ts';
import { type Draft, type DraftTable, unlessEmpty } from '../kit/native.ts';
import { type Code, call, code, literal } from '../python/code.ts';
import { dictOf, type Kind, listOf, STR } from '../python/kinds.ts';
import { expression } from '../python/render.ts';
import type { Scenario } from './scenario.ts';

export const HOST: Kind = { ...dictOf([['name', STR]]), of: undefined };
export const HOSTS = listOf(HOST);

/** The tag of hosts that the main inventory lent, which are no part of the scenario's own. */
export const BORROWED = 'borrowed';

export const heldHosts = ({ provider, translation }: Scenario): Code =>
  call('inventory', HOSTS, literal(translation.needs.borrows ? `${provider}, !${BORROWED}` : provider));

const entriesInFile = (path: string): string => `(exists(${path}) ? parseYaml(readFile(${path})) ?? [] : [])`;

const NAME = 'entry.name ?? entry.hostname';

const hostsInFile = (path: string): Code =>
  code(`${entriesInFile(path)}.map(entry => ({ ...entry, name: ${NAME} }))`, HOSTS);

/** The variable that holds the path of Broker's own inventory file. */
function inventoryFile({ translation }: Scenario): string {
  const folder = `${translation.builtin('env')}.BROKER_DIRECTORY ?? "~/.broker"`;
  translation.defined.set('broker_inventory', `\${{ ${folder} }}/inventory.yaml`);
  return 'broker_inventory';
}

/** The hosts that Broker's own inventory file lists now, and their names. */
export const listedHosts = (scenario: Scenario): Code => hostsInFile(inventoryFile(scenario));

export const listedNames = (scenario: Scenario): Code =>
  code(`${entriesInFile(inventoryFile(scenario))}.map(entry => ${NAME})`, listOf(STR));

export function mainInventory(scenario: Scenario): Code {
  const { needs } = scenario.translation;
  needs.readsMain = true;
  if (!needs.holdsHosts) return listedHosts(scenario);
  return code(
    `Python.add(${listedHosts(scenario).source}, ${heldHosts(scenario).source})` +
      '.filter((h, at, all) => all.findIndex(other => other.name === h.name) === at)',
    HOSTS,
  );
}

/** The provider only takes in the hosts that it is given, so that each call of `broker` can have its own arguments. */
export function providerOf({ translation: { providers, needs, builtin }, provider }: Scenario): string {
  const checkin = ['broker', 'checkin', `\${{ ${builtin('host')}.name }}`];
  needs.holdsHosts = true;
  providers.set(provider, { checkout: `printf '%s' "$LISTING"`, checkin, keep: true });
  return provider;
}

/** A step that makes these hosts reachable. */
export const admitHosts = (hosts: Code, scenario: Scenario): DraftTable => ({
  env: unlessEmpty(scenario.env),
  checkout: { provider: providerOf(scenario), with: { LISTING: expression(hosts) } },
});

/** The same, for a list that may be empty. */
export const admitAnyHosts = (hosts: Code, scenario: Scenario): DraftTable => ({
  variables: { broker_hosts: expression(hosts) },
  when: 'broker_hosts.length > 0',
  ...admitHosts(code('broker_hosts'), scenario),
});

/** `inventory_path` holds the scenario's hosts from one run to the next. */
export function loadInventory(scenario: Scenario): Draft[] {
  const { inventoryPath: path } = scenario;
  return path
    ? [{ name: 'Load the inventory', ...admitAnyHosts(hostsInFile(literal(path.text).source), scenario) }]
    : [];
}

export function saveInventory(scenario: Scenario): Draft[] {
  const destination: Node | undefined = scenario.inventoryPath && { ...scenario.inventoryPath, verbatim: true };
  return destination
    ? [{ write: { content: expression(call('toYaml', STR, heldHosts(scenario))), destination, mode: '0600' } }]
    : [];
}
