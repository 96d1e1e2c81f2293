import type { Node, TableNode } from '../../../files/documents/node.ts';
import { bareExpression, type Draft, type DraftTable, template, unlessEmpty } from '../kit/native.ts';
import { expression } from '../python/render.ts';
import {
  arrow,
  call,
  choice,
  code,
  field,
  infix,
  list,
  literal,
  method,
  type PythonValue,
  python,
  variable,
  withField,
} from '../python/values/code.ts';
import { ANY, BOOL, dictOf, listOf, type PythonKind, STR } from '../python/values/kinds.ts';
import type { BrokerScenario } from './scenario.ts';

export const HOST: PythonKind = { ...dictOf([['name', STR]]), of: undefined };
export const HOSTS = listOf(HOST);

/** The tag of hosts that the main inventory lent, which are no part of the scenario's own. */
export const BORROWED = 'borrowed';

export const heldHosts = ({ provider, translation }: BrokerScenario): PythonValue =>
  call('inventory', HOSTS, literal(translation.needs.borrows ? `${provider}, !${BORROWED}` : provider));

const entriesInFile = (path: PythonValue): PythonValue =>
  choice(
    call('exists', BOOL, path),
    infix(call('parseYaml', ANY, call('readFile', STR, path)), '??', list([])),
    list([]),
  );

const nameIn = (entry: PythonValue): PythonValue => infix(field(entry, 'name'), '??', field(entry, 'hostname'), STR);

const NAMED_ENTRY = arrow(['entry'], (entry) => withField(entry, 'name', nameIn(entry)));

const hostsInFile = (path: PythonValue): PythonValue => method(entriesInFile(path), 'map', HOSTS, NAMED_ENTRY);

/** The variable that holds the path of Broker's own inventory file. */
function inventoryFile({ translation }: BrokerScenario): PythonValue {
  const folder = infix(field(code(translation.builtinValue('env')), 'BROKER_DIRECTORY'), '??', '~/.broker');
  translation.defined.set('broker_inventory', template(folder.expr, '/inventory.yaml'));
  return variable('broker_inventory');
}

/** The hosts that Broker's own inventory file lists now, and their names. */
export const listedHosts = (scenario: BrokerScenario): PythonValue => hostsInFile(inventoryFile(scenario));

export const listedNames = (scenario: BrokerScenario): PythonValue =>
  method(entriesInFile(inventoryFile(scenario)), 'map', listOf(STR), arrow(['entry'], nameIn));

export function mainInventory(scenario: BrokerScenario): PythonValue {
  const { needs } = scenario.translation;
  needs.readsMain = true;
  if (!needs.holdsHosts) return listedHosts(scenario);
  const isFirstOfItsName = arrow(['h', 'at', 'all'], (host, at, all) => {
    const hasName = arrow(['other'], (other) => infix(field(other, 'name'), '===', field(host, 'name')));
    return infix(method(all, 'findIndex', ANY, hasName), '===', at);
  });
  return method(python('add', HOSTS, listedHosts(scenario), heldHosts(scenario)), 'filter', HOSTS, isFirstOfItsName);
}

/** The provider only takes in the hosts that it is given, so that each call of `broker` can have its own arguments. */
export function providerOf({ translation: { providers, needs, builtinValue }, provider }: BrokerScenario): string {
  const checkin = ['broker', 'checkin', expression(field(code(builtinValue('host')), 'name'))];
  needs.holdsHosts = true;
  providers.set(provider, { checkout: `printf '%s' "$LISTING"`, checkin, keep: true });
  return provider;
}

/** A step that makes these hosts reachable. */
export const admitHosts = (hosts: PythonValue, scenario: BrokerScenario): DraftTable => ({
  env: unlessEmpty(scenario.env),
  checkout: { provider: providerOf(scenario), with: { LISTING: expression(hosts) } },
});

/** The same, for a list that may be empty. */
export const admitAnyHosts = (hosts: PythonValue, scenario: BrokerScenario): DraftTable => ({
  variables: { broker_hosts: expression(hosts) },
  when: bareExpression(infix(field(variable('broker_hosts'), 'length'), '>', 0).expr),
  ...admitHosts(variable('broker_hosts'), scenario),
});

const checksOut = (step: Node): boolean => {
  const { action, on_error: recovery } = step.kind === 'table' ? step.fields : ({} as TableNode['fields']);
  return (
    (action?.kind === 'scalar' && action.text === 'checkout') ||
    (recovery?.kind === 'list' && recovery.items.some(checksOut))
  );
};

/** Broker starts each run with no hosts. A scenario that checks none out could then do nothing, so it gets those of `inventory_path`. */
export function loadInventory(scenario: BrokerScenario, steps: Node[]): Draft[] {
  const { inventoryPath: path } = scenario;
  if (!path || steps.some(checksOut)) return [];
  return [{ name: 'Load the inventory', ...admitAnyHosts(hostsInFile(literal(path.text)), scenario) }];
}

export function saveInventory(scenario: BrokerScenario): Draft[] {
  const destination: Node | undefined = scenario.inventoryPath && { ...scenario.inventoryPath, verbatim: true };
  return destination
    ? [{ write: { content: expression(call('toYaml', STR, heldHosts(scenario))), destination, mode: '0600' } }]
    : [];
}
