import type { VNode } from 'preact';
import type { StepState } from '../../../model/run-state.ts';
import type { RowStatus } from '../../../model/tree.ts';

export type ShownStatus = RowStatus | 'allowed';

/** Each has a shape of its own, so that colour is never the only sign. */
const SIGNS: Record<ShownStatus, { word: string; path?: string }> = {
  ok: { word: 'done', path: 'm5.2 8.2 2 2 3.6-4.2' },
  failed: { word: 'failed', path: 'm5.7 5.7 4.6 4.6m0-4.6-4.6 4.6' },
  allowed: { word: 'failed, which is allowed', path: 'M8 4.8v3.6M8 11v.1' },
  running: { word: 'running', path: 'M8 1.8A6.2 6.2 0 0 1 14.2 8' },
  skipped: { word: 'skipped', path: 'M5.5 8h5' },
  planned: { word: 'would run', path: 'm7 5.5 2.5 2.5L7 10.5' },
  pending: { word: 'waiting' },
  unreached: { word: 'not reached' },
};

export const statusOf = ({ status, allowed }: StepState): ShownStatus => (allowed ? 'allowed' : status);

export const wordFor = (status: ShownStatus): string => SIGNS[status].word;

/** The row to keep in view: the last that is running, or else the last that failed. */
export function rowToKeepInView(rows: { status: ShownStatus }[]): number {
  const last = (wanted: ShownStatus): number => rows.findLastIndex(({ status }) => status === wanted);
  return last('running') >= 0 ? last('running') : last('failed');
}

export function StatusIcon({ status }: { status: ShownStatus }): VNode {
  return (
    <svg class={`icon status ${status}`} viewBox="0 0 16 16" role="img" aria-label={wordFor(status)}>
      <circle cx="8" cy="8" r="6.2" />
      <path d={SIGNS[status].path} />
    </svg>
  );
}
