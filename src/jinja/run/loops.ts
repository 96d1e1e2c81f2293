import { mistake } from '../errors.ts';
import type { JinjaPartOf } from '../syntax/tree.ts';
import { isEqual } from '../values/compare.ts';
import { isTrue, itemsIn } from '../values/take.ts';
import { Callable, type JinjaValue, Namespace, Undefined } from '../values/value.ts';
import { joinOutput, type Rendering } from './rendering.ts';
import type { JinjaScope } from './scope.ts';

export function renderLoop(part: JinjaPartOf<'for'>, scope: JinjaScope, rendering: Rendering): string {
  const { names, test } = part;
  const turnFor = (item: JinjaValue): JinjaScope => scope.inner().set(names, item);

  function renderLevel(over: JinjaValue, depth: number): string {
    const all = itemsIn(over);
    if (test) rendering.countSteps(all.length);
    const items = all.filter((item) => !test || isTrue(rendering.evaluate(test, turnFor(item))));
    if (items.length === 0) return rendering.parts(part.otherwise, scope.inner());
    const recurse = new Callable(({ args: [inner = null] }) =>
      part.isRecursive
        ? rendering.nested(() => renderLevel(inner, depth + 1))
        : mistake('only a `for` that ends in `recursive` can call `loop`'),
    );
    const changed = changeWatcher();
    return joinOutput(items, (item, at) => {
      const loop = new Namespace(loopAttributes(items, at, depth).set('changed', changed), recurse);
      return rendering.parts(part.body, turnFor(item).set(['loop'], loop));
    });
  }

  return renderLevel(rendering.evaluate(part.over, scope), 0);
}

function loopAttributes(items: JinjaValue[], at: number, depth: number): Map<string, JinjaValue> {
  const { length } = items;
  const beside = (index: number, name: string): JinjaValue =>
    index in items ? (items[index] ?? null) : new Undefined(`\`loop.${name}\` is undefined`);
  return new Map<string, JinjaValue>([
    ['index', BigInt(at + 1)],
    ['index0', BigInt(at)],
    ['revindex', BigInt(length - at)],
    ['revindex0', BigInt(length - at - 1)],
    ['first', at === 0],
    ['last', at === length - 1],
    ['length', BigInt(length)],
    ['depth', BigInt(depth + 1)],
    ['depth0', BigInt(depth)],
    ['previtem', beside(at - 1, 'previtem')],
    ['nextitem', beside(at + 1, 'nextitem')],
    [
      'cycle',
      new Callable(({ args }) =>
        args.length > 0 ? (args[at % args.length] ?? null) : mistake('`cycle` needs values'),
      ),
    ],
  ]);
}

/** `loop.changed(value)` is true when it was last given something else. */
function changeWatcher(): Callable {
  let last: JinjaValue = null;
  return new Callable(({ args }) => {
    const hasChanged = !isEqual(last, args);
    last = args;
    return hasChanged;
  });
}
