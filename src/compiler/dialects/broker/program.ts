import { makeScalar } from '../../../files/documents/build.ts';
import { entriesOf } from '../../../files/documents/node.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { mistake } from '../kit/faults.ts';
import { type Draft, template } from '../kit/native.ts';
import { expression } from '../python/render.ts';
import {
  arrow,
  call,
  choice,
  field,
  infix,
  list,
  literal,
  method,
  overItems,
  python,
  variable,
} from '../python/values/code.ts';
import { ANY, BOOL, STR } from '../python/values/kinds.ts';
import { negated } from '../python/values/operations.ts';
import { type ActionRequest, argumentsOf, type BrokerAction } from './action.ts';
import { brokerCommand, FOR_READING, IS_JSON, OUTPUT, options, PRINTED, parsedOr, ROWS, word } from './command.ts';
import { hostsOrValueIn, targetsOf } from './hosts.ts';
import { admitHosts, HOSTS, listedHosts, listedNames, mainInventory, providerOf, saveInventory } from './inventory.ts';
import { recordOf } from './names.ts';
import type { BrokerScenario } from './scenario.ts';
import { textIn } from './templates.ts';

// The actions that call the user's own `broker` program.

export function checkout({ arguments: given, scope, scenario, wantsOutput }: ActionRequest): BrokerAction {
  const sequence = `${providerOf(scenario)}-checkout`;
  scenario.translation.sequences.set(sequence, checkoutSequence(scenario));
  return {
    step: {
      sequence,
      with: { options: options(entriesOf(given), scope) },
      capture: wantsOutput ? 'broker_checkout' : undefined,
    },
    output: () => infix(variable('broker_checkout'), '??', list([]), HOSTS),
  };
}

function checkoutSequence(scenario: BrokerScenario): Draft {
  const isNew = arrow(['each'], (each) => negated(method(variable('known'), 'includes', BOOL, field(each, 'name'))));
  const added = method(listedHosts(scenario), 'filter', HOSTS, isNew);
  const hosts = choice(IS_JSON, OUTPUT, call('toJson', STR, variable('added')));
  const admitted = method(field(recordOf('admit', scenario), 'hosts'), 'join', STR, ',');
  return {
    private: true,
    description: 'Takes the hosts that broker prints as JSON, or else those that it adds to its inventory',
    inputs: { options: { type: 'list' } },
    variables: { known: expression(listedNames(scenario)) },
    steps: [
      brokerCommand(['checkout', expression(variable('options'))], { scenario }, true),
      { name: 'admit', variables: { added: expression(added) }, ...admitHosts(hosts, scenario) },
      ...saveInventory(scenario),
    ],
    returns: expression(call('inventory', HOSTS, admitted)),
  };
}

export function checkin(request: ActionRequest): BrokerAction {
  const { hosts, scope, scenario } = request;
  const given = argumentsOf(request, ['hosts']).get('hosts');
  const { before, names } = targetsOf(
    hosts ?? given ?? makeScalar('scenario_inventory', request.arguments.span),
    scope,
    scenario,
  );
  const provider = providerOf(scenario);
  return {
    before,
    step: { checkin: names ? { provider, hosts: expression(names) } : provider },
    after: saveInventory(scenario),
    output: () => literal(true),
  };
}

export function execute(request: ActionRequest): BrokerAction {
  const { arguments: given, scope, wantsOutput } = request;
  const format = wantsOutput ? ['--output-format', 'yaml'] : [];
  return {
    step: brokerCommand(['execute', options(entriesOf(given), scope), format], request, wantsOutput, FOR_READING),
    output: () => parsedOr(call('parseYaml', ANY, PRINTED, PRINTED)),
  };
}

export function providerInfo(request: ActionRequest): BrokerAction {
  const { scope, arguments: given } = request;
  const { provider, query } = given.fields;
  if (provider?.kind !== 'scalar' || !query || query.kind === 'list')
    mistake(
      '`provider_info` needs a `provider` and a `query`',
      'write the query as a word, or as a table such as { workflow: NAME }',
    );
  const asked = query.kind === 'table' ? options(entriesOf(query), scope) : template('--', textIn(query, scope));
  const others = options(
    entriesOf(given).filter(({ key }) => key !== 'provider' && key !== 'query'),
    scope,
  );
  // The program knows a flag only with hyphens, and takes the word after any other for its value.
  const words = query.kind === 'scalar' && query.text.includes('_') ? [others, asked] : [asked, others];
  const drawn =
    query.kind === 'table' ? call('Object.fromEntries', ANY, ROWS) : overItems(ROWS, 'map', (cells) => field(cells, 0));
  return {
    step: brokerCommand(['providers', word(provider, scope), ...words], request, request.wantsOutput, FOR_READING),
    output: () => parsedOr(choice(method(PRINTED, 'includes', BOOL, '│'), drawn, python('splitlines', ANY, PRINTED))),
  };
}

export function inventory(request: ActionRequest): BrokerAction {
  const { scope, scenario } = request;
  const fields = argumentsOf(request, ['sync', 'filter']);
  const [sync, filter] = [fields.scalar('sync'), fields.scalar('filter')];
  if (sync && filter)
    scenario.translation.diagnostics.report(
      differs(
        'Broker ignores `filter` beside `sync`, but here it is applied',
        'sync in one step, and filter in the next',
      ),
      filter.span,
    );
  return {
    step: sync ? brokerCommand(['inventory', '--sync', word(sync, scope)], request, false) : { steps: [] },
    output: () => (filter ? hostsOrValueIn(filter, scope) : mainInventory(scenario)),
  };
}
