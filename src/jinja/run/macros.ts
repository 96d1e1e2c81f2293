import { mistake } from '../errors.ts';
import type { JinjaTreeOf } from '../syntax/tree.ts';
import { mentionsName } from '../syntax/walk.ts';
import { Callable, Dict, tuple, Undefined } from '../values/value.ts';
import type { Rendering } from './rendering.ts';
import type { JinjaScope } from './scope.ts';

/** A macro sees the names around its definition. It takes further arguments only if it reads `varargs` or `kwargs`. */
export function macroOf({ name, parameters, body }: JinjaTreeOf<'macro'>, outer: JinjaScope, rendering: Rendering) {
  const [takesMore, takesOtherNames] = ['varargs', 'kwargs'].map((special) => mentionsName(body, special));
  return new Callable(({ args, named }) => {
    const scope = outer.inner();
    const rest = new Map(named);
    for (const [at, parameter] of parameters.entries()) {
      const given = at < args.length ? args[at] : rest.get(parameter.name);
      if (at >= args.length) rest.delete(parameter.name);
      const lacking = () =>
        parameter.fallback
          ? rendering.evaluate(parameter.fallback, scope)
          : new Undefined(`the macro \`${name}\` was not given its \`${parameter.name}\``);
      scope.own.set(parameter.name, given === undefined ? lacking() : given);
    }
    const caller = rest.get('caller');
    if (caller) scope.own.set('caller', caller);
    rest.delete('caller');
    const [stray] = rest.keys();
    if (takesOtherNames) scope.own.set('kwargs', new Dict(rest));
    else if (stray) mistake(`the macro \`${name}\` takes no argument \`${stray}\``);
    if (takesMore) scope.own.set('varargs', tuple(args.slice(parameters.length)));
    else if (args.length > parameters.length)
      mistake(`the macro \`${name}\` takes at most ${parameters.length} arguments`);
    return rendering.nested(() => rendering.parts(body, scope));
  });
}
