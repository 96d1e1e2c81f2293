// How a step's run is to be shown, which says more than its event's `status`.

import type { Failure } from '../../../runtime/events.ts';
import type { RunState, StepState } from './run-state.ts';

/** `pending` may still run; `unreached` never did. */
export type RowStatus = StepState['status'] | 'pending' | 'unreached';

/** `partial` is a step that has gone well so far, but not on all its hosts. */
export type ShownStatus = RowStatus | 'allowed' | 'cancelled' | 'earlier' | 'partial';

export type StepChange = 'changed' | 'would change' | 'rolled back' | 'unchanged';

/** On how many of its hosts a step is done. */
export interface HostCount {
  done: number;
  total: number;
}

const WORDS: Record<ShownStatus, string> = {
  ok: 'done',
  earlier: 'done earlier',
  partial: 'done on some hosts',
  failed: 'failed',
  allowed: 'failed, which is allowed',
  cancelled: 'cancelled',
  running: 'running',
  skipped: 'skipped',
  planned: 'would run',
  pending: 'waiting',
  unreached: 'not reached',
};

/** What stops a run from within a view, where the engine expects a signal's name. */
export const THE_OPERATOR = 'the operator';

/** After a colon the bare word may be a command's own, as in `rsync: interrupted`. */
const INTERRUPTION = new RegExp(`^interrupted$|(^|: )interrupted by (SIG[A-Z]+|${THE_OPERATOR})$`);

const BLOCKS = ['steps', 'parallel', 'sequence'];

/** scc cannot tell that these have left all as it was: a plain command never counts as a change, whatever it does. */
const NEVER_UNCHANGED = new Set([
  ...BLOCKS,
  ...['local', 'remote', 'remote_sudo', 'http'],
  ...['print', 'set', 'prompt', 'assert', 'environ', 'exit', 'commit', 'reconnect', 'flush'],
]);

export const isBlock = ({ action }: { action: string }): boolean => BLOCKS.includes(action);

export const wordFor = (status: ShownStatus): string => WORDS[status];

export const countText = ({ done, total }: HostCount): string => `${done} of ${total}`;

/** Nothing went wrong: the work was cut off from outside. */
export const isInterruption = ({ message }: Failure): boolean => INTERRUPTION.test(message);

export function statusOf({ status, allowed, error, wasDoneEarlier }: StepState): ShownStatus {
  if (allowed) return 'allowed';
  if (status === 'failed' && error && isInterruption(error)) return 'cancelled';
  return status === 'skipped' && wasDoneEarlier ? 'earlier' : status;
}

/** Whether the step has no more to do there, and the run went on. */
export const isDone = (status: ShownStatus): boolean =>
  ['ok', 'earlier', 'allowed', 'skipped', 'planned'].includes(status);

/** Undefined where scc does not know. */
export function changeOf(node: StepState, { check }: Pick<RunState, 'check'>): StepChange | undefined {
  if (node.status !== 'ok' && node.status !== 'planned') return undefined;
  if (node.isRolledBack) return 'rolled back';
  if (node.changed) return check ? 'would change' : 'changed';
  return node.status === 'ok' && !NEVER_UNCHANGED.has(node.action) ? 'unchanged' : undefined;
}
