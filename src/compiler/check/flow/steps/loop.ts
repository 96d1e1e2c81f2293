import type { Expr, Loop } from '../../../../program/index.ts';
import type { ValueOrigin } from '../../contracts.ts';
import { declareAll } from '../declarations/bindings.ts';
import { readAll } from '../expressions/read.ts';
import { isSecret } from '../expressions/secrets.ts';
import { builtinOrigin } from '../names/origins.ts';
import { declare, withVariables } from '../names/writes.ts';
import { type FlowPlace, spanOf } from '../state/place.ts';
import { builtinKey, FlowScope } from '../state/scope.ts';

/** Gives the place of any one iteration, and where the `item` of its result comes from. */
export function enterLoop(loop: Loop, outer: FlowPlace): { inside: FlowPlace; item: ValueOrigin[] } {
  const { paths } = outer.analysis;
  const before = withVariables(outer);
  declareAll(loop.variables ?? [], before, 'step variable');
  readAll(before, loop.over === 'items' ? loop.items : loop.axes, loop.maxParallel);

  // There may be no iteration at all, so nothing that one proves holds after the loop.
  const inside = { ...paths.narrow(before, paths.logic.unknown()), scope: new FlowScope('iteration', before.scope) };
  declare({ name: builtinKey('loop') }, { origins: [builtinOrigin('loop')] }, inside);
  const bind = (name: string, of: Expr, half?: 0 | 1): ValueOrigin[] => {
    const origins: ValueOrigin[] = [{ from: 'item', of, half }];
    declare({ name, at: spanOf(of, outer) }, { origins, secret: isSecret(of) }, inside);
    return origins;
  };
  if (loop.over === 'matrix') {
    const fields = Object.fromEntries(loop.axes.map(({ name, value }) => [name, bind(name, value)]));
    return { inside, item: [{ from: 'table', fields }] };
  }
  const [first, second] = loop.as;
  bind(first, loop.items, second === undefined ? undefined : 0);
  if (second !== undefined) bind(second, loop.items, 1);
  return { inside, item: [{ from: 'item', of: loop.items }] };
}
