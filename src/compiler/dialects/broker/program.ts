import { makeScalar } from '../../read/build.ts';
import { entriesOf, type Node, type TableEntry } from '../../read/node.ts';
import { mistake } from '../kit/faults.ts';
import { type Draft, type DraftTable, unlessEmpty } from '../kit/native.ts';
import { call, code, literal } from '../python/code.ts';
import { STR } from '../python/kinds.ts';
import { expression } from '../python/render.ts';
import type { Scope } from '../python/scope.ts';
import { type Action, argumentsOf, type Request } from './action.ts';
import { filterIn, targetsOf } from './hosts.ts';
import { admitHosts, HOSTS, listedHosts, listedNames, mainInventory, providerOf, saveInventory } from './inventory.ts';
import { recordOf } from './names.ts';
import type { Scenario } from './scenario.ts';
import { textIn, valueIn } from './templates.ts';

// The actions that call the user's own `broker` program.

const PRINTED = '(broker_output ?? "")';
/** Whether a line starts a JSON object or a list of them, and not a log's `[INFO]`. */
const IS_JSON = `/^\\s*([{]\\s*["}]|\\[\\s*[{"\\]])/m.test(broker_output ?? "")`;

/** A list or a table goes to the program as JSON. */
function word(node: Node, scope: Scope): Draft {
  const value = valueIn(node, scope);
  const isData = node.kind !== 'scalar' || ['list', 'dict'].includes(value.kind.is);
  return isData ? expression(call('toJson', STR, value)) : textIn(node, scope);
}

const options = (entries: TableEntry<Node>[], scope: Scope): Draft[] =>
  entries.flatMap(({ key, node }) =>
    node.kind === 'scalar' && node.value === null ? [] : [`--${key}`, word(node, scope)],
  );

const brokerCommand = (words: Draft[], { scenario }: Pick<Request, 'scenario'>, captures: boolean): DraftTable => ({
  env: unlessEmpty(scenario.env),
  local: ['broker', ...words],
  capture: captures ? 'broker_output' : undefined,
});

export function checkout({ arguments: given, scope, scenario, wantsOutput }: Request): Action {
  const sequence = `${providerOf(scenario)}-checkout`;
  scenario.translation.sequences.set(sequence, checkoutSequence(scenario));
  return {
    step: {
      sequence,
      with: { options: options(entriesOf(given), scope) },
      capture: wantsOutput ? 'broker_checkout' : undefined,
    },
    output: () => code('(broker_checkout ?? [])', HOSTS),
  };
}

function checkoutSequence(scenario: Scenario): Draft {
  const added = `${listedHosts(scenario).source}.filter(each => !known.includes(each.name))`;
  const hosts = code(`${IS_JSON} ? broker_output : toJson(added)`);
  return {
    private: true,
    description: 'Takes the hosts that broker prints as JSON, or else those that it adds to its inventory',
    inputs: { options: { type: 'list' } },
    variables: { known: expression(listedNames(scenario)) },
    steps: [
      brokerCommand(['checkout', `\${{ options }}`], { scenario }, true),
      { name: 'admit', variables: { added: expression(code(added)) }, ...admitHosts(hosts, scenario) },
      ...saveInventory(scenario),
    ],
    returns: `\${{ inventory(${recordOf('admit', scenario).source}.hosts.join(",")) }}`,
  };
}

export function checkin(request: Request): Action {
  const { hosts, scope, scenario } = request;
  argumentsOf(request, []);
  const { before, names } = targetsOf(
    hosts ?? makeScalar('scenario_inventory', request.arguments.span),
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

export const execute = (request: Request): Action => ({
  step: brokerCommand(
    ['execute', ...options(entriesOf(request.arguments), request.scope)],
    request,
    request.wantsOutput,
  ),
  output: () => code(`Python.item([${IS_JSON} ? parseJson(${PRINTED}) : ${PRINTED}], 0)`),
});

export function providerInfo(request: Request): Action {
  const { scope, arguments: given } = request;
  const { provider, query } = given.fields;
  if (provider?.kind !== 'scalar' || !query || query.kind === 'list')
    mistake(
      '`provider_info` needs a `provider` and a `query`',
      'write the query as a word, or as a table such as { workflow: NAME }',
    );
  const asked = query.kind === 'table' ? options(entriesOf(query), scope) : [`--${textIn(query, scope).text}`];
  const others = entriesOf(given).filter(({ key }) => key !== 'provider' && key !== 'query');
  return {
    step: brokerCommand(
      ['providers', word(provider, scope), ...asked, ...options(others, scope)],
      request,
      request.wantsOutput,
    ),
    output: () => code(`Python.item([${IS_JSON} ? parseJson(${PRINTED}) : Python.splitlines(${PRINTED})], 0)`),
  };
}

export function inventory(request: Request): Action {
  const { scope, scenario } = request;
  const fields = argumentsOf(request, ['sync', 'filter']);
  const [sync, filter] = [fields.scalar('sync'), fields.scalar('filter')];
  return {
    step: sync ? brokerCommand(['inventory', '--sync', word(sync, scope)], request, false) : { steps: [] },
    output: () => (filter ? filterIn(filter, scope) : mainInventory(scenario)),
  };
}
