// One task on one host and for one item: its variables, its condition, and how the views hear of it.

import { str } from '../../../jinja/values/print.ts';
import type { JinjaValue } from '../../../jinja/values/value.ts';
import { isTemplate } from '../../../playbook/data.ts';
import type { HostValues, PlayVariableScope } from '../../../playbook/variables/index.ts';
import { RunError } from '../../../values/errors.ts';
import { type Outcome, skipped } from '../../engine/outcome.ts';
import type { StepProgress } from '../../engine/steps/progress.ts';
import { TaskKeywords, Unsupported } from '../basics/keywords.ts';
import { progressOf, type StepHeading } from '../basics/sections.ts';
import type { PlayHost, TaskNode, TaskPlace } from '../basics/state.ts';
import { Discretion } from './discretion.ts';
import { itemLabel } from './loop.ts';
import { CONDITION_IS_FALSE, endOfError, type ItemEnd } from './results.ts';

/** A task on one host. */
export interface TaskTurn {
  node: TaskNode;
  place: TaskPlace;
  host: PlayHost;
  /** Those that get its result: with `run_once`, all that have reached it. */
  sharers: PlayHost[];
  isOnce: boolean;
}

export interface TaskIteration {
  index: number;
  variables: Map<string, JinjaValue>;
  /** A host or a lookup has had a part in the loop. */
  isUntrusted: boolean;
}

export interface TaskItem extends TaskTurn {
  iteration: TaskIteration | undefined;
  scope: PlayVariableScope;
  values: HostValues;
  keywords: TaskKeywords;
  discretion: Discretion;
  progress: StepProgress;
  /** To be awaited before the task does anything that may change a host. */
  beforeActing?(): Promise<void>;
}

/** What a task does once its condition holds. */
export type ItemWork = (item: TaskItem) => Promise<ItemEnd>;

export const scopeOf = ({ node, place }: Pick<TaskTurn, 'node' | 'place'>): PlayVariableScope =>
  place.scope.withVars(node.part.vars);

export const keywordsOf = ({ node, place }: Pick<TaskTurn, 'node' | 'place'>, values: HostValues): TaskKeywords =>
  new TaskKeywords([...place.around, node.part.keywords], values);

/** A name that cannot be worked out, or that reads a secret, is shown as it is written. */
export function filledName(name: string, scope: PlayVariableScope, host?: PlayHost): string {
  if (!isTemplate(name)) return name;
  const values = scope.valuesOf(host?.name);
  try {
    const filled = str(values.fill(name) ?? name);
    return values.hasReadSecret ? name : filled;
  } catch (error) {
    if (error instanceof RunError) return name;
    throw error;
  }
}

export function headingOf(turn: Pick<TaskTurn, 'node' | 'place' | 'host'>): StepHeading {
  const { node, place, host } = turn;
  const { id, label, part } = node;
  const name = filledName(label, scopeOf(turn), host);
  return { id, label: place.role ? `${place.role.name} : ${name}` : name, at: part.at, module: part.module };
}

export async function runItem(turn: TaskTurn, iteration: TaskIteration | undefined, work: ItemWork): Promise<ItemEnd> {
  const item = itemOf(turn, iteration);
  const { keywords, discretion, progress } = item;
  let end: ItemEnd;
  try {
    discretion.hasNoLog = hasNoLog(item);
    if (iteration) progress.ref.item = labelOf(item, iteration);
    if (keywords.holds('when')) {
      const { lacks } = turn.node.part;
      if (lacks) throw new Unsupported(lacks.message, lacks.help);
      end = await work(item);
    } else end = { result: CONDITION_IS_FALSE };
  } catch (error) {
    end = { ...endOfError(error), neverBegan: true };
  }
  if (end.fault) end = judgeFailure(end, item);
  progress.replayed = end.isReplayed ? 'done' : undefined;
  progress.finish(outcomeOf(end, discretion), end.fault && (end.isIgnored || (turn.place.isRescued && !end.isFinal)));
  return { ...end, hasNoLog: discretion.hasNoLog };
}

function itemOf(turn: TaskTurn, iteration: TaskIteration | undefined): TaskItem {
  const { place, host } = turn;
  const scope = iteration ? scopeOf(turn).withValues(iteration.variables, iteration) : scopeOf(turn);
  const values = scope.valuesOf(host.name);
  const suffix = `${place.items}@${host.name}${iteration ? `[${iteration.index}]` : ''}`;
  const progress = progressOf(place.batch.whole, headingOf(turn), { ...place.frame, prefix: host.name }, suffix);
  progress.ref.host = host.name;
  return {
    ...turn,
    iteration,
    scope,
    values,
    keywords: keywordsOf(turn, values),
    discretion: new Discretion(values),
    progress,
  };
}

/** One that cannot be worked out counts as set. */
function hasNoLog(item: TaskItem): boolean {
  try {
    return keywordsOf(item, item.scope.valuesOf(item.host.name)).flag('no_log') ?? false;
  } catch (error) {
    if (error instanceof RunError) return true;
    throw error;
  }
}

function labelOf({ node, scope, host, place, discretion }: TaskItem, { index }: TaskIteration): string {
  const values = scope.valuesOf(host.name);
  if (discretion.hasNoLog) return `item ${index + 1}`;
  return itemLabel(node.part, values, (value) => place.frame.run.masker.mask(str(values.masked(value))));
}

/** Says whether the host goes on, and makes the fault fit to be shown. */
function judgeFailure(end: ItemEnd, { node, keywords, discretion, progress, place }: TaskItem): ItemEnd {
  const { result, fault = { message: '' }, isFinal } = end;
  const shown = { ...end, fault: { ...discretion.fault(fault, result), step: progress.ref } };
  if (place.frame.run.signal.aborted) return { ...shown, isFinal: true };
  if (node.part.module === 'include_tasks' || node.part.module === 'include_role') return shown;
  try {
    const isIgnored = result.unreachable
      ? keywords.flag('ignore_unreachable')
      : !isFinal && keywords.flag('ignore_errors');
    return { ...shown, isIgnored };
  } catch (error) {
    if (error instanceof RunError) return shown;
    throw error;
  }
}

function outcomeOf({ result, fault }: ItemEnd, discretion: Discretion): Outcome {
  const facts = { changed: result.changed, record: { exit_code: result.rc } };
  if (fault) return { status: 'failed', faults: [fault], ...facts };
  if (!result.skipped) return { status: 'ok', faults: [], ...facts };
  return skipped(
    result.skip_reason
      ? 'its condition is false'
      : discretion.shown(`${result.msg ?? result.skipped_reason ?? 'it has nothing to do'}`),
  );
}
