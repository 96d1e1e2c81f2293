// One task on all the hosts that have reached it, and what becomes of each host afterwards.

import { Dict } from '../../../jinja/values/value.ts';
import { moduleNamed } from '../../../playbook/modules/index.ts';
import { RunError } from '../../../values/errors.ts';
import { runPool } from '../../engine/steps/pool.ts';
import { Turnstile } from '../../hosts/connect/turnstile.ts';
import { dropOut, stopIfTooManyFailed } from '../basics/failures.ts';
import type { TaskKeywords } from '../basics/keywords.ts';
import { inSection } from '../basics/sections.ts';
import type { HostFailure, PlayHost, TaskNode, TaskPlace } from '../basics/state.ts';
import { headingOf, type ItemWork, keywordsOf, scopeOf, type TaskTurn } from './item.ts';
import { loopOf } from './loop.ts';
import { TaskNotices } from './notify.ts';
import type { TaskEnd } from './results.ts';
import { noteIgnoredFailure } from './task-journal.ts';
import { register, runTurn } from './turn.ts';

export interface TaskManner {
  work: ItemWork;
  /** An include or a `meta` task, which the counts take in only if it fails or as it says itself. */
  counts?: { ok: boolean; skipped: boolean };
}

export async function runTask(node: TaskNode, hosts: PlayHost[], outer: TaskPlace, manner: TaskManner): Promise<void> {
  const [first] = hosts;
  if (!first) return;
  const { whole } = outer.batch;
  const setting = <Result>(read: (keywords: TaskKeywords) => Result): Result | undefined =>
    settingOf({ node, place: outer, host: first }, read);
  const isOnce = Boolean(setting((keywords) => keywords.flag('run_once')) || moduleNamed(node.part.module)?.runsOnce);
  const actors = isOnce ? [first] : hosts;
  const atOnce = setting((keywords) => keywords.number('throttle')) ?? 0;
  const throttle = outer.batch.isFree && atOnce > 0 ? throttleOf(node, outer, atOnce) : undefined;

  const runAll = async (place: TaskPlace): Promise<void> => {
    const ends = new Map<TaskTurn, TaskEnd>();
    const runOn = async (host: PlayHost): Promise<void> => {
      const turn = { node, place, host, sharers: isOnce ? hosts : [host], isOnce };
      const notices = new TaskNotices(turn);
      const work = manner.counts ? manner.work : notices.around(manner.work);
      const end = await through(throttle, () => through(whole.forks, () => runTurn(turn, work)));
      await notices.settle(end);
      ends.set(turn, end);
    };
    await runPool(actors, Math.max(1, atOnce || actors.length), () => whole.run.signal.aborted, runOn);
    for (const [turn, end] of ends) settle(turn, end, manner);
  };
  if (actors.length === 1 && !loopOf(node.part)) await runAll(outer);
  else await inSection(headingOf({ node, place: outer, host: first }), actors, outer, runAll);
  stopIfTooManyFailed(hosts, outer, isOnce || setting((keywords) => keywords.flag('any_errors_fatal')) === true);
}

/** Under `free` each host comes to a task by itself, so they must share what counts them. */
function throttleOf({ part }: TaskNode, { batch: { throttles } }: TaskPlace, atOnce: number): Turnstile {
  const throttle = throttles.get(part) ?? new Turnstile(atOnce);
  throttles.set(part, throttle);
  return throttle;
}

async function through<Result>(turnstile: Turnstile | undefined, work: () => Promise<Result>): Promise<Result> {
  const leave = await turnstile?.enter();
  return work().finally(leave);
}

/** A keyword that holds for the whole task, as its first host has it. One that reads the loop's item has no say. */
function settingOf<Result>(
  turn: Pick<TaskTurn, 'node' | 'place' | 'host'>,
  read: (keywords: TaskKeywords) => Result,
): Result | undefined {
  try {
    return read(keywordsOf(turn, scopeOf(turn).valuesOf(turn.host.name)));
  } catch (error) {
    if (error instanceof RunError) return undefined;
    throw error;
  }
}

function settle(turn: TaskTurn, end: TaskEnd, { counts: counted = { ok: true, skipped: true } }: TaskManner): void {
  const { place, host, sharers } = turn;
  const { counts } = host;
  const isSecret = end.items.some(({ hasNoLog }) => hasNoLog);
  register(turn, end.registered, isSecret);
  if (!end.isSkipped) for (const sharer of sharers) place.role?.workedOn.add(sharer);

  const failures = end.items.filter(({ fault }) => fault);
  if (failures.some(({ isIgnored }) => !isIgnored)) {
    fail(turn, end, isSecret);
    return;
  }
  if (failures.length > 0) {
    counts.ignored++;
    noteIgnoredFailure(turn);
  }
  if (end.isSkipped) counts.skipped += Number(counted.skipped);
  else if (counted.ok || failures.length > 0) counts.ok++;
  if (end.isChanged) counts.changed++;
}

function fail({ node, place, host, sharers }: TaskTurn, end: TaskEnd, isSecret: boolean): void {
  const failures = end.items.filter(({ fault, isIgnored }) => fault && !isIgnored);
  const task = new Dict([
    ['name', node.part.name ?? ''],
    ['action', node.part.module],
  ]);
  const failure: HostFailure = {
    faults: failures.flatMap(({ fault }) => fault ?? []),
    isFinal: failures.some(({ isFinal }) => isFinal),
    isUnreachable: failures.some(({ result }) => result.unreachable),
    about: { task, result: end.registered, isSecret },
  };
  const isRescued = place.isRescued && !failure.isFinal;
  host.counts[failure.isUnreachable ? 'unreachable' : isRescued ? 'rescued' : 'failed']++;
  for (const sharer of sharers) {
    sharer.failure = sharer === host ? failure : { ...failure, faults: [], isUnreachable: false };
    if (!isRescued) dropOut(sharer, place.batch);
  }
}
