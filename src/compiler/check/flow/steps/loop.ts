import type { Expr, Loop } from '../../../../program/index.ts';
import type { Origin } from '../../contracts.ts';
import { readAll } from '../expressions/read.ts';
import { declare, declareAll, withVariables } from '../names/bind.ts';
import { builtinOrigin } from '../names/origins.ts';
import { builtinKey, Scope } from '../names/scope.ts';
import { type Place, spanOf } from '../place.ts';
import { isSecret } from '../secrets.ts';

/** Gives the place of any one iteration, and where the `item` of its result comes from. */
export function enterLoop(loop: Loop, outer: Place): { inside: Place; item: Origin[] } {
  const { paths } = outer.analysis;
  const before = withVariables(outer);
  declareAll(loop.variables ?? [], before, 'step variable');
  readAll(before, loop.over === 'items' ? loop.items : loop.axes, loop.maxParallel);

  // There may be no iteration at all, so nothing that one proves holds after the loop.
  const inside = { ...paths.narrow(before, paths.logic.unknown()), scope: new Scope('iteration', before.scope) };
  declare({ name: builtinKey('loop') }, { origins: [builtinOrigin('loop')] }, inside);
  const bind = (name: string, of: Expr, half?: 0 | 1): Origin[] => {
    const origins: Origin[] = [{ from: 'item', of, half }];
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
