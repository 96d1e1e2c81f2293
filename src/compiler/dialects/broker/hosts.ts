import { makeScalar } from '../../../files/documents/build.ts';
import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { within } from '../kit/faults.ts';
import type { Draft } from '../kit/native.ts';
import { sliceText } from '../kit/scalars.ts';
import { standingFor } from '../kit/template.ts';
import { functionOf, type PythonScope, withLocals } from '../python/scope.ts';
import { condition, translate } from '../python/translate.ts';
import {
  arrow,
  call,
  field,
  infix,
  list,
  literal,
  method,
  overItems,
  type PythonValue,
  withField,
} from '../python/values/code.ts';
import { ANY, BOOL, listOf, STR } from '../python/values/kinds.ts';
import { negated } from '../python/values/operations.ts';
import { admitAnyHosts, BORROWED, HOST, HOSTS, mainInventory, providerOf } from './inventory.ts';
import type { BrokerScenario } from './scenario.ts';
import { treeIn, valueIn } from './templates.ts';

const FILTER = /@(scenario_)?inv\b/;

/** An expression, or filters of hosts with `|` between them, each of which works on what the one before it chose. */
export function filterIn(node: Node, scope: PythonScope): PythonValue {
  if (node.kind !== 'scalar') return valueIn(node, scope);
  const bar = [...node.text.matchAll(/\|(?=[^|]*@(scenario_)?inv\b)/g)].at(-1)?.index;
  if (bar === undefined || !FILTER.test(node.text.slice(0, bar))) return oneFilterIn(node, scope);
  const chosen = hostsOrValueIn(sliceText(node, 0, bar), scope);
  return oneFilterIn(
    sliceText(node, bar + 1),
    withLocals(scope, [
      ['@inv', chosen],
      ['@scenario_inv', chosen],
    ]),
  );
}

/** The same, except that a filter gives a list even when it picks one host. */
export function hostsOrValueIn(node: Node, scope: PythonScope): PythonValue {
  const value = filterIn(node, scope);
  return node.kind === 'scalar' && FILTER.test(node.text) && value.kind.is === 'dict' ? list([value]) : value;
}

/** `@inv.FIELD` makes the whole expression a test of each host. */
function oneFilterIn(node: ScalarNode, scope: PythonScope): PythonValue {
  const tree = treeIn(node);
  const tested = /(?<!\w)(@\w+)\./.exec(node.text)?.[1];
  return within(node, () => {
    if (!tested) return translate(tree, scope);
    const { callback } = functionOf(['candidate'], HOST, scope, (inner) =>
      condition(tree, withLocals(inner, [[tested, inner.locals?.get('candidate') as PythonValue]])),
    );
    return method(scope.locals?.get(tested) ?? scope.lookUp(tested, false), 'filter', HOSTS, callback);
  });
}

interface Targets {
  /** Steps that must come first. */
  before: Draft[];
  selector: ScalarNode;
  /** The list of their names; none for all of the scenario's hosts. */
  names?: PythonValue;
}

/** `with.hosts` */
export function targetsOf(node: Node, scope: PythonScope, scenario: BrokerScenario): Targets {
  const { needs } = scenario.translation;
  const place = node.kind === 'scalar' ? node : makeScalar('', node.span);
  const provider = providerOf(scenario);
  if (place.text === 'scenario_inventory' && !needs.borrows)
    return { before: [], selector: makeScalar(provider, place.span) };
  const chosen = filterIn(node, scope);
  const names = namesOf(chosen);
  const isOwn = /^(scenario_inventory$|@scenario_inv\[)/.test(place.text);
  const borrows = !isOwn && (needs.readsMain || (chosen.kind.of ?? chosen.kind).fields !== HOST.fields);
  needs.borrows ||= borrows;
  // As text, a choice of no hosts is an error, as it is in Broker.
  const selector = chosen.kind.fields === HOST.fields ? field(chosen, 'name') : method(names, 'join', STR, ',');
  return {
    before: borrows ? [borrowHosts(names, scenario)] : [],
    selector: standingFor(place, selector.expr),
    names,
  };
}

function namesOf(chosen: PythonValue): PythonValue {
  const all = chosen.kind.is === 'list' ? chosen : method(list([chosen]), 'flat', listOf(chosen.kind));
  const { is } = all.kind.of ?? ANY;
  return is === 'str'
    ? all
    : overItems(all, 'map', (host) =>
        is === 'dict' ? field(host, 'name') : infix(field(host, 'name'), '??', host, ANY),
      );
}

/** Hosts that other runs checked out become reachable when a step first names them. */
function borrowHosts(names: PythonValue, scenario: BrokerScenario): Draft {
  const isWanted = arrow(['found'], (found) => {
    const name = field(found, 'name');
    const hasName = arrow(['held'], (held) => infix(field(held, 'name'), '===', name));
    const isHeld = method(call('inventory', HOSTS, 'all'), 'some', BOOL, hasName);
    return infix(method(names, 'includes', BOOL, name), '&&', negated(isHeld));
  });
  const lent = arrow(['found'], (found) => withField(found, 'tags', list([literal(BORROWED)])));
  return admitAnyHosts(method(method(mainInventory(scenario), 'filter', HOSTS, isWanted), 'map', ANY, lent), scenario);
}
