import type { VNode } from 'preact';
import { RUN_KINDS, type RunKind } from '../../../model/launch/run-kind.ts';

/** They are there even when they cannot be used, so that the form looks the same for every file. */
const MAIN_KINDS: RunKind[] = ['run', 'check', 'dry-run'];
const OTHER_KINDS: RunKind[] = ['preflight', 'history', 'undo-check'];
const KEYS: Partial<Record<RunKind, string>> = { run: 'Ctrl+Enter', 'dry-run': 'Ctrl+Shift+Enter' };

interface RunButtonsProps {
  offered: RunKind[];
  isPlaybook: boolean;
  canRun: boolean;
  onPick(kind: RunKind): void;
}

export function RunButtons({ offered, isPlaybook, canRun, onPick }: RunButtonsProps): VNode {
  const button = (kind: RunKind, look?: string): VNode => (
    <button
      key={kind}
      type="button"
      class={look}
      title={RUN_KINDS[kind].description + (KEYS[kind] ? ` (${KEYS[kind]})` : '')}
      disabled={!canRun || !offered.includes(kind)}
      onClick={() => onPick(kind)}
    >
      {RUN_KINDS[kind].label}
    </button>
  );
  const main = MAIN_KINDS.filter((kind) => !isPlaybook || kind !== 'dry-run');
  const others = OTHER_KINDS.filter((kind) => offered.includes(kind));
  return (
    <div class="run-buttons">
      <div>{main.map((kind) => button(kind, kind === 'run' ? 'primary' : undefined))}</div>
      {others.length > 0 && <div>{others.map((kind) => button(kind, 'quiet'))}</div>}
    </div>
  );
}
