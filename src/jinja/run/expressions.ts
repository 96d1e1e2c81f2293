import { mistake } from '../errors.ts';
import { shortName } from '../filters/index.ts';
import { attributeOf, itemOf, sliceOf } from '../library/access.ts';
import type { CallArguments, JinjaTree, JinjaTreeOf } from '../syntax/tree.ts';
import { written } from '../syntax/written.ts';
import { finite, operate } from '../values/operators.ts';
import { asDict, asNumber, asText, isTrue, itemsIn } from '../values/take.ts';
import { Callable, Dict, type JinjaValue, misfit, Namespace, tuple, Undefined } from '../values/value.ts';
import { macroOf } from './macros.ts';
import type { Rendering } from './rendering.ts';
import type { JinjaScope } from './scope.ts';

export const numberWritten = (text: string): bigint | number =>
  /^(\d+|0[xob].*)$/i.test(text) ? BigInt(text) : finite(Number(text));

export function evaluateTree(tree: JinjaTree, scope: JinjaScope, rendering: Rendering): JinjaValue {
  const of = (part: JinjaTree): JinjaValue => rendering.evaluate(part, scope);
  const given = (call: CallArguments): CallArguments<JinjaValue> => argumentsOf(call, of);
  switch (tree.is) {
    case 'literal':
      return tree.value;
    case 'number':
      return numberWritten(tree.text);
    case 'name':
      return scope.get(tree.name);
    case 'attribute':
      return attributeOf(of(tree.of), tree.name, () => written(tree));
    case 'index':
      return itemOf(of(tree.of), of(tree.key), () => written(tree));
    case 'slice':
      return sliceOf(
        of(tree.of),
        tree.bounds.map((bound) => bound && of(bound)),
      );
    case 'call':
      return rendering.counted(callableIn(of(tree.of)).call(given(tree)));
    case 'filter':
    case 'test': {
      const subject = of(tree.of);
      return rendering.counted(rendering.library[`${tree.is}s`].call(shortName(tree.name), given(tree), subject));
    }
    case 'unary':
      if (tree.operator === 'not') return !isTrue(of(tree.of));
      return tree.operator === '-' ? -asNumber(of(tree.of)) : asNumber(of(tree.of));
    case 'binary': {
      const value = binary(tree, of);
      // Joining two texts copies neither.
      return typeof value === 'string' ? value : rendering.counted(value);
    }
    case 'choice':
      if (isTrue(of(tree.test))) return of(tree.yes);
      return tree.no ? of(tree.no) : new Undefined('this `if` was false, and has no `else`', true);
    case 'list':
      return tree.items.map(of);
    case 'tuple':
      return tuple(tree.items.map(of));
    case 'dict':
      return new Dict(tree.entries.map(([key, value]) => [key ? of(key) : onlyPython(), of(value)]));
    case 'rendered':
      return rendering.parts(tree.body, scope.inner());
    case 'macro':
      return macroOf(tree, scope, rendering);
    case 'module':
      return rendering.module(of(tree.template), tree.seesVariables ? scope : undefined);
    default:
      return onlyPython();
  }
}

export const onlyPython = (): never =>
  mistake(
    'only Python has sets, comprehensions, f-strings and `**`',
    'use a `for`, or filters such as `map` and `select`',
  );

function argumentsOf({ args, named }: CallArguments, of: (tree: JinjaTree) => JinjaValue): CallArguments<JinjaValue> {
  const given: CallArguments<JinjaValue> = { args: [], named: new Map() };
  const addNamed = (name: string, value: JinjaValue): void => {
    if (given.named.has(name)) mistake(`the argument \`${name}\` is given twice`, 'leave one out');
    given.named.set(name, value);
  };
  for (const argument of args) {
    if (argument.is !== 'spread') given.args.push(of(argument));
    else if (!argument.isNamed) given.args = given.args.concat(itemsIn(of(argument.of)));
    else for (const [name, value] of asDict(of(argument.of)).entries()) addNamed(asText(name), value);
  }
  for (const [name, value] of named) addNamed(name, of(value));
  return given;
}

/** `a or b` gives one of the two, not true or false. */
function binary({ operator, left, right }: JinjaTreeOf<'binary'>, of: (tree: JinjaTree) => JinjaValue): JinjaValue {
  const first = of(left);
  if (operator !== 'and' && operator !== 'or') return operate(operator, first, of(right));
  return isTrue(first) === (operator === 'or') ? first : of(right);
}

function callableIn(value: JinjaValue): Callable {
  const callable = value instanceof Namespace ? value.callable : value;
  return callable instanceof Callable ? callable : misfit(value, 'a macro or a function');
}
