import type { VNode } from 'preact';
import { type ShownStatus, type StepChange, wordFor } from '../../../model/run/step-status.ts';

const TICK = 'm5.2 8.2 2 2 3.6-4.2';
const WAVE = 'M4.8 8.7c1-2.6 2.2-1.7 3.2-.7s2.2 1.9 3.2-.7';
const BACK = 'M11 8H5.2m2.4-2.6L5 8l2.6 2.6';

/** Each has a shape of its own, so that colour is never the only sign. */
const SIGNS: Record<ShownStatus, string | undefined> = {
  ok: TICK,
  earlier: TICK,
  partial: 'M8 1.8a6.2 6.2 0 0 0 0 12.4z',
  failed: 'm5.7 5.7 4.6 4.6m0-4.6-4.6 4.6',
  allowed: 'M8 4.8v3.6M8 11v.1',
  cancelled: 'M6.2 6.2h3.6v3.6H6.2z',
  running: 'M8 1.8A6.2 6.2 0 0 1 14.2 8',
  skipped: 'M5.5 8h5',
  planned: 'm7 5.5 2.5 2.5L7 10.5',
  pending: undefined,
  unreached: undefined,
};

/** The row to keep in view: the last that is running, or else the last that failed or was cut off. */
export function rowToKeepInView(rows: { status: ShownStatus }[]): number {
  const last = (wanted: ShownStatus): number => rows.findLastIndex(({ status }) => status === wanted);
  return [last('running'), last('failed'), last('cancelled')].find((index) => index >= 0) ?? -1;
}

export function StatusIcon({ status, change }: { status: ShownStatus; change?: StepChange }): VNode {
  const isChange = change !== undefined && change !== 'unchanged';
  const look = isChange ? change.replace(' ', '-') : status;
  return (
    <svg class={`icon status ${look}`} viewBox="0 0 16 16" role="img" aria-label={change ?? wordFor(status)}>
      <circle cx="8" cy="8" r="6.2" />
      <path d={isChange ? (change === 'rolled back' ? BACK : WAVE) : SIGNS[status]} />
    </svg>
  );
}
