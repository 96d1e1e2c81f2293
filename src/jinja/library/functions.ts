import { mistake } from '../errors.ts';
import { limitSize } from '../limits.ts';
import type { CallArguments } from '../syntax/tree.ts';
import { str } from '../values/print.ts';
import { asInteger } from '../values/take.ts';
import { Callable, Dict, type JinjaValue, Namespace } from '../values/value.ts';
import { entriesGiven } from './collection-methods.ts';
import { FunctionTable } from './signatures.ts';

function range(first: JinjaValue, second?: JinjaValue, stride: JinjaValue = 1n): bigint[] {
  const [start, end] = second === undefined ? [0, asInteger(first)] : [asInteger(first), asInteger(second)];
  const step = asInteger(stride) || mistake('the step of `range` is 0');
  const length = Math.max(0, Math.ceil((end - start) / step));
  limitSize(length, 'items');
  return Array.from({ length }, (_, at) => BigInt(start + at * step));
}

/** A function that gives nothing the first time, and the separator from then on. */
function joiner(separator: JinjaValue = ', '): Callable {
  let calls = 0;
  return new Callable(() => (calls++ === 0 ? '' : separator));
}

/** The functions that every template has. */
export const FUNCTIONS = new FunctionTable<JinjaValue>(
  {
    'range start stop? step?': range,
    'dict *': (given: CallArguments<JinjaValue>) => new Dict(entriesGiven(given)),
    'namespace *': (given: CallArguments<JinjaValue>) =>
      new Namespace(new Map(entriesGiven(given).map(([name, value]) => [str(name), value]))),
    'joiner sep?': joiner,
  },
  (name) => `function \`${name}()\``,
);
