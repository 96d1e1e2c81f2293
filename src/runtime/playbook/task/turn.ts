// One task on one host, with its loop.

import type { Dict, JinjaValue } from '../../../jinja/values/value.ts';
import { entryNamed, textsIn } from '../../../playbook/data.ts';
import { UndefinedVariable } from '../../../playbook/templating/errors.ts';
import { RunError } from '../../../values/errors.ts';
import { pause } from '../../engine/steps/signals.ts';
import { type ItemWork, keywordsOf, runItem, scopeOf, type TaskIteration, type TaskTurn } from './item.ts';
import { iterationsOf, loopControlOf, loopOf } from './loop.ts';
import { endOfLoop, endOfSingle, type ItemEnd, registeredOf, type TaskEnd } from './results.ts';

export function register({ node, place, sharers }: TaskTurn, result: Dict, hasNoLog = false): void {
  const [name] = textsIn(entryNamed(node.part.keywords, 'register')?.data ?? null);
  if (name) place.batch.whole.variables.storeOf(sharers.map((host) => host.name)).set(name, result, hasNoLog);
}

export async function runTurn(turn: TaskTurn, work: ItemWork): Promise<TaskEnd> {
  const { part } = turn.node;
  const loop = loopOf(part);
  if (!loop) return endOfSingle(await runItem(turn, undefined, work));
  const values = scopeOf(turn).valuesOf(turn.host.name);
  let iterations: TaskIteration[];
  let pauseMs: number;
  try {
    const found = iterationsOf(part, loop, values);
    iterations = found.map((variables, index) => ({ index, variables, isUntrusted: values.hasReadUntrusted }));
    pauseMs = (loopControlOf(part, values).number('pause') ?? 0) * 1000;
  } catch (error) {
    return endOfSingle(await runWithoutItems(turn, error));
  }
  if (iterations.length > 0) return runIterations(turn, iterations, pauseMs, work);
  const told = { ...turn, ...withoutCondition(turn) };
  await runItem(told, undefined, async () => ({ result: { skipped: true, msg: 'its loop has no items' } }));
  return endOfLoop([], []);
}

/** A loop over a variable that is not set is no fault where the task's condition is false. */
function runWithoutItems(turn: TaskTurn, error: unknown): Promise<ItemEnd> {
  const fail = (): Promise<never> => Promise.reject(error);
  const isExcused = (): boolean => {
    try {
      return (
        error instanceof UndefinedVariable && !keywordsOf(turn, scopeOf(turn).valuesOf(turn.host.name)).holds('when')
      );
    } catch (ofCondition) {
      if (ofCondition instanceof RunError) return false;
      throw ofCondition;
    }
  };
  return runItem(isExcused() ? turn : { ...turn, ...withoutCondition(turn) }, undefined, fail);
}

/** For a task that ends before it has an item, which its condition may need. */
function withoutCondition({ node, place }: TaskTurn): Pick<TaskTurn, 'node' | 'place'> {
  const others = (keywords: typeof node.part.keywords): typeof keywords => keywords.filter(({ key }) => key !== 'when');
  return {
    node: { ...node, part: { ...node.part, keywords: others(node.part.keywords), lacks: undefined } },
    place: { ...place, around: place.around.map(others) },
  };
}

async function runIterations(
  turn: TaskTurn,
  iterations: TaskIteration[],
  pauseMs: number,
  work: ItemWork,
): Promise<TaskEnd> {
  const { signal } = turn.place.frame;
  const ends: ItemEnd[] = [];
  const results: JinjaValue[] = [];
  for (const iteration of iterations) {
    if (pauseMs > 0 && ends.length > 0 && !ends.at(-1)?.isReplayed) await pause(pauseMs, signal);
    const end = await runItem(turn, iteration, (item) => {
      signal.throwIfAborted();
      return work(item);
    });
    ends.push(end);
    if (end.neverBegan) return { ...endOfSingle(end), items: ends };
    // The next item can read it.
    if (!end.result.skipped) register(turn, registeredOf(end), end.hasNoLog);
    results.push(withVariables(registeredOf(end), iteration));
    if (end.isFinal && !end.isIgnored) break;
  }
  return endOfLoop(ends, results);
}

function withVariables(result: Dict, { variables }: TaskIteration): Dict {
  for (const [name, value] of variables) result.set(name, value);
  return result;
}
