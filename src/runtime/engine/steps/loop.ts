import type { Expr, Loop, Step } from '../../../program/index.ts';
import { MAX_MATRIX_SIZE } from '../../../program/limits.ts';
import { UnknownValue } from '../../../values/context.ts';
import { describe } from '../../../values/describe.ts';
import { RunError } from '../../../values/errors.ts';
import { toCount } from '../../../values/settings.ts';
import { toText } from '../../../values/text.ts';
import { isTable, type Table, type Value } from '../../../values/value.ts';
import type { Environment } from '../../env/environment.ts';
import { builtinKey, type Frame, withPrefix } from '../frame.ts';
import { holds, optionIn, showUnknown, valueIn, withVariables } from '../frame-values.ts';
import { combine, failed, type Outcome, stopsRun } from '../outcome.ts';
import { runPool } from './pool.ts';
import { type Repetition, runRepeated } from './repeated.ts';
import { runSingle } from './single.ts';

interface Iteration extends Repetition {
  values: (Value | UnknownValue)[];
  shown: string;
}

export function runLoop(step: Step, loop: Loop, outer: Frame): Promise<Outcome> {
  return runRepeated(step, outer, async (around) => {
    if (around.run.facts) await around.run.facts.gatherFor(loop, around);
    const frame = withVariables(around, loop.variables);
    const names = loop.over === 'items' ? loop.as : loop.axes.map(({ name }) => name);
    const iterations = iterationsOf(loop, names, frame);
    const atOnce = optionIn(frame, loop.maxParallel, toCount, 'max_parallel') ?? 1;
    const count = iterations.length;
    let hasEnded = false;
    const shouldStop = (): boolean => hasEnded || frame.signal.aborted;
    const frameOf = (iteration: Iteration, index: number, env: Environment): Frame => {
      const scope = frame.scope.boundary();
      for (const [position, name] of names.entries()) scope.declare(name, iteration.values[position]);
      const unknown = iteration.values.find((value) => value instanceof UnknownValue);
      scope.declare(builtinKey('loop'), unknown ?? { index, first: index === 0, last: index === count - 1, count });
      const prefix = atOnce > 1 ? withPrefix(frame, iteration.shown) : frame.prefix;
      return {
        ...frame,
        scope,
        env,
        keySuffix: `${frame.keySuffix}[${index}]`,
        items: [iteration.shown, ...(frame.items ?? [])],
        prefix,
      };
    };
    const singleStep = { ...step, hosts: undefined, loop: undefined };
    const placeAt = (index: number): [Step | undefined, Frame] =>
      iterations[index] ? [singleStep, frameOf(iterations[index], index, frame.env)] : [undefined, frame];
    const settledAt = atOnce === 1 ? frame.run.ahead?.along(placeAt) : undefined;
    const run = async (iteration: Iteration, index: number, env: Environment): Promise<void> => {
      let here: Frame = { ...frameOf(iteration, index, env), settled: settledAt && (await settledAt(index)) };
      const outcome = await runSingle(step, here, (withOwnVariables) => {
        here = withOwnVariables;
      });
      iteration.outcome = outcome;
      hasEnded ||= stopsRun(outcome);
      if (!loop.until || stopsRun(outcome) || outcome.status === 'skipped') return;
      await here.run.facts?.gatherFor(loop.until, here);
      try {
        hasEnded ||= holds(here, loop.until);
      } catch (error) {
        iteration.outcome = combine([outcome, failed(error, frame.parent)]);
        hasEnded = true;
      }
    };
    await runPool(iterations, atOnce, shouldStop, (iteration, index) =>
      atOnce > 1 ? frame.env.isolated((own) => run(iteration, index, own)) : run(iteration, index, frame.env),
    );
    return iterations.filter(({ outcome }) => outcome || frame.signal.aborted);
  });
}

function iterationsOf(loop: Loop, names: string[], frame: Frame): Iteration[] {
  try {
    if (loop.over === 'matrix')
      return combinations(
        loop.axes.map(({ value }) => listIn(frame, value)),
        names,
      );
    const source = valueIn(frame, loop.items);
    const items = isTable(source)
      ? Object.entries(source).map(([key, value]) => ({ key, value }))
      : asList(source, loop.items);
    return items.map((item) => ({
      identity: { item },
      values: names.length === 1 ? [item] : pairOf(item),
      shown: toText(isTable(source) ? (item as Table).key : (item ?? '')),
    }));
  } catch (error) {
    if (!(error instanceof UnknownValue)) throw error;
    return [{ identity: {}, values: names.map((name) => new UnknownValue(name)), shown: showUnknown(error.variable) }];
  }
}

const listIn = (frame: Frame, expr: Expr): Value[] => asList(valueIn(frame, expr), expr);

function asList(value: Value, expr: Expr): Value[] {
  if (Array.isArray(value)) return value;
  const help = typeof value === 'string' ? 'split the text first, or capture it with as = "lines"' : undefined;
  throw new RunError(`a loop needs a list, and \`${describe(expr)}\` is not one`, help);
}

function pairOf(item: Value): Value[] {
  if (Array.isArray(item) && item.length === 2) return item;
  if (isTable(item) && 'key' in item) return [item.key, item.value];
  throw new RunError('two names in `as` need a table, or a list of pairs');
}

function combinations(axes: Value[][], names: string[]): Iteration[] {
  const size = axes.reduce((product, axis) => product * axis.length, 1);
  if (size > MAX_MATRIX_SIZE)
    throw new RunError(`the matrix has ${size} combinations; the limit is ${MAX_MATRIX_SIZE}`);
  if (size === 0) return [];
  return axes
    .reduce<Value[][]>((rows, axis) => rows.flatMap((row) => axis.map((value) => [...row, value])), [[]])
    .map((values) => ({
      identity: { item: Object.fromEntries(names.map((name, index) => [name, values[index]])) },
      values,
      shown: values.map((value) => toText(value ?? '')).join(', '),
    }));
}
