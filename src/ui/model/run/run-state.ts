import type { PlannedStep } from '../../../program/plan.ts';
import { BYPASSED, DONE_EARLIER } from '../../../runtime/engine/replay-reasons.ts';
import type { RunEvent, RunResult, StepOutcome, StepRun } from '../../../runtime/events.ts';
import { groupBy } from '../group-by.ts';

/** One run of a step. A step that fans out is one node, with a child of the same `id` for each host or item. */
export interface StepState extends StepRun, Partial<Omit<StepOutcome, 'status'>> {
  status: 'running' | StepOutcome['status'];
  /** Milliseconds since the epoch. */
  startedAt: number;
  detail?: string;
  /** The attempt that is under way, once one has failed. */
  retry?: { attempt: number; attempts: number };
  transfer?: { path: string; bytes: number; total?: number };
  /** For a step with `hosts`: all that will have a turn in it, begun or not. */
  hosts?: string[];
  /** In a resumed run, for a step that is not performed: whether the earlier run did all its work. */
  wasDoneEarlier?: boolean;
  /** Once a rollback has come to it: whether that took back all that it did. */
  isRolledBack?: boolean;
  /** The state's revision when this last changed. */
  revision: number;
}

export interface RunState {
  startedAt: number;
  dryRun: boolean;
  check?: true;
  plan: PlannedStep[];
  /** By key, in the order that they began. */
  steps: Map<string, StepState>;
  /** Present once the run has ended. */
  result?: RunResult;
  revision: number;
}

export const newRunState = (startedAt: number, dryRun = false): RunState => ({
  startedAt,
  dryRun,
  plan: [],
  steps: new Map(),
  revision: 0,
});

/** Changes the state in place, since a copy for each event would be too slow for a large fleet. */
export function applyEvent(state: RunState, event: RunEvent, now: number): void {
  if (event.type === 'output' || event.type === 'log') return;
  const revision = ++state.revision;
  const change = (step: StepRun, facts: Partial<StepState>): void => {
    const node = state.steps.get(step.key) ?? { ...step, status: 'running', startedAt: now };
    state.steps.set(step.key, { ...node, ...facts, revision });
  };
  if (event.type === 'run_started') Object.assign(state, { plan: event.plan, check: event.check });
  else if (event.type === 'step_started') change(event.step, { status: 'running', detail: event.detail });
  else if (event.type === 'retry')
    change(event.step, { retry: { attempt: event.attempt + 1, attempts: event.attempts } });
  else if (event.type === 'transfer') {
    const { path, bytes, total } = event;
    change(event.step, { transfer: { path, bytes, total } });
  } else if (event.type === 'step_finished') {
    const { type: _, step, ...outcome } = event;
    change(step, outcome);
    if (outcome.reason !== DONE_EARLIER && outcome.reason !== BYPASSED) return;
    // A block that `--from` passes over is as finished as the steps in it, which have ended before it.
    const wasDoneEarlier = outcome.reason === DONE_EARLIER || state.steps.get(step.key)?.wasDoneEarlier === true;
    const parent = state.steps.get(step.parent ?? '');
    change(step, { wasDoneEarlier });
    if (parent) change(parent, { wasDoneEarlier: wasDoneEarlier && parent.wasDoneEarlier !== false });
  } else if (event.type === 'run_finished') {
    const { type: _, ...result } = event;
    state.result = result;
    // A step whose end is never heard of did not succeed.
    for (const node of state.steps.values())
      if (node.status === 'running') change(node, { status: 'failed', durationMs: now - node.startedAt });
  }
}

export function noteChosenHosts(state: RunState, key: string, hosts: string[]): void {
  const node = state.steps.get(key);
  if (node) state.steps.set(key, { ...node, hosts, revision: ++state.revision });
}

/** A block is rolled back with the steps in it, unless work of any of them still stands. */
export function noteRollback(state: RunState, outcomes: Map<string, boolean>): void {
  const revision = ++state.revision;
  const mark = (key: string, isRolledBack: boolean): void => {
    const node = state.steps.get(key);
    if (node && node.isRolledBack !== isRolledBack) state.steps.set(key, { ...node, isRolledBack, revision });
  };
  for (const [key, isWhole] of outcomes) mark(key, isWhole);
  const children = groupBy(state.steps.values(), ({ parent }) => parent);
  const fateOf = (node: StepState): 'stands' | 'reversed' | 'nothing to reverse' => {
    const inner = (children.get(node.key) ?? []).filter(({ role }) => role !== 'undo').map(fateOf);
    const own = node.isRolledBack;
    if (own === false || node.status === 'running' || inner.includes('stands')) return 'stands';
    if (node.action === 'commit' && node.status === 'ok') return 'stands';
    // A handler is run again, and not reversed.
    const hasOwnChange = node.role !== 'handler' && Boolean(node.changes?.length);
    if (!own && hasOwnChange) return 'stands';
    if (!own && !inner.includes('reversed')) return 'nothing to reverse';
    mark(node.key, true);
    return 'reversed';
  };
  for (const node of children.get(undefined) ?? []) fateOf(node);
}

export const elapsedMs = (node: StepState, now: number): number => node.durationMs ?? Math.max(0, now - node.startedAt);

/** Whether the step with this key is the one with the key `outer`, or inside it. */
export function isWithin({ steps }: RunState, key: string | undefined, outer: string): boolean {
  for (let at = key; at !== undefined; at = steps.get(at)?.parent) if (at === outer) return true;
  return false;
}
