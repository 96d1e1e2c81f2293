import type { Node } from '../../../files/documents/node.ts';
import { mistake } from '../kit/faults.ts';
import { Fields } from '../kit/fields.ts';
import { bareExpression, type DraftTable } from '../kit/native.ts';
import { usableName } from '../kit/reserved.ts';
import { conditionFor } from '../kit/template.ts';
import { entriesIn } from '../python/library/methods.ts';
import { type PythonScope, unpacked, withLocals } from '../python/scope.ts';
import { choice, infix, list, literal, type PythonValue, python, variable, withKind } from '../python/values/code.ts';
import { ANY, isNumber, listOf, STR } from '../python/values/kinds.ts';
import { itemOf, itemsOf, text } from '../python/values/operations.ts';
import { hostsOrValueIn } from './hosts.ts';
import { HOST } from './inventory.ts';
import type { BrokerScenario } from './scenario.ts';

export interface BrokerLoop {
  options: DraftTable;
  /** Inside an iteration. */
  scope: PythonScope;
  /** What an iteration's result is filed under, unless `capture` has a `key`. */
  key: PythonValue;
  goesOn: boolean;
}

/** A dict gives its pairs, and a single value gives itself. */
function loopItems(source: PythonValue): PythonValue {
  const { kind } = source;
  if (kind.is === 'dict') return entriesIn(source);
  if (isNumber(kind) || kind.is === 'bool') return list([source]);
  if (kind.is !== 'any') return itemsOf(source);
  return withKind(
    choice(infix(python('type', STR, source), '===', 'dict'), entriesIn(source), itemsOf(source)),
    listOf(),
  );
}

export function readLoop(node: Node, outer: PythonScope, { translation }: BrokerScenario): BrokerLoop {
  const fields = new Fields(node, '`loop`', ['iterable', 'iter_var', 'on_error'], translation.diagnostics);
  const [iterable, written, onError] = [fields.get('iterable'), fields.scalar('iter_var'), fields.scalar('on_error')];
  if (!iterable || !written)
    mistake('`loop` needs `iterable` and `iter_var`', 'name the list, and a variable for its items', node.span);
  if (onError && onError.text !== 'continue')
    mistake(
      "a loop's `on_error` can only be `continue`",
      "put recovery steps in the step's own `on_error`",
      onError.span,
    );
  const names = written.text.split(',').map((name) => name.trim());
  const source = hostsOrValueIn(iterable, outer);
  const items = loopItems(source);
  const kinds = unpacked(names, items.kind.of ?? ANY);
  // A native `for_each` unpacks only pairs.
  const isWide = names.length > 2;
  const values = names.map((name, at) =>
    isWide ? itemOf(variable('broker_item', items.kind.of), literal(at)) : variable(usableName(name), kinds[at]),
  );
  const [first = literal('')] = values;
  const as = isWide ? ['broker_item'] : names.map(usableName);
  return {
    options: {
      for_each: iterable.kind === 'scalar' ? conditionFor(iterable, items.expr) : bareExpression(items.expr),
      as: as.length > 1 ? as : as[0],
    },
    scope: withLocals(
      outer,
      names.map((name, at) => [name, values[at] as PythonValue]),
    ),
    key: text(first.kind.fields === HOST.fields ? itemOf(first, literal('name')) : first),
    goesOn: onError !== undefined,
  };
}
