import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { formatDuration } from '../../../../values/display.ts';
import { elapsedMs } from '../../../model/run/run-state.ts';
import { changeOf, countText, statusOf } from '../../../model/run/step-status.ts';
import { type TreeRow, treeRows } from '../../../model/run/tree.ts';
import { rowToKeepInView, StatusIcon } from '../parts/status.tsx';
import { VirtualList } from '../parts/virtual-list.tsx';
import type { LiveRun } from '../use-run.ts';
import { Progress } from './grid.tsx';

const TICKS = [0, 0.25, 0.5, 0.75];

export function Timeline({ run: { state, now } }: { run: LiveRun }): VNode {
  const rows = useMemo(() => treeRows(state), [state.revision]);
  const span = Math.max(1, now - state.startedAt);
  const share = (ms: number): string => `${Math.min(100, (100 * ms) / span)}%`;
  function row(index: number): VNode {
    const { key, title, depth, role, node, count, status: waiting } = rows[index] as TreeRow;
    const status = node ? statusOf(node) : waiting;
    return (
      <div key={key} class={`lane ${status}`}>
        <div style={{ '--depth': depth }}>
          <StatusIcon status={status} change={node && changeOf(node, state)} />
          <span>{title}</span>
          {count && <small class="count">{countText(count)}</small>}
          {role !== 'step' && <small class={`badge ${role}`}>{role}</small>}
        </div>
        <div class="track">
          {node && <i style={{ left: share(node.startedAt - state.startedAt), width: share(elapsedMs(node, now)) }} />}
        </div>
        {node && <Progress {...{ status, node, now }} />}
      </div>
    );
  }
  return (
    <div class="timeline">
      <div class="lane axis" aria-hidden="true">
        <div>Step</div>
        <div class="track">
          {TICKS.map((tick) => (
            <small key={tick}>{tick ? formatDuration(tick * span) : 0}</small>
          ))}
        </div>
      </div>
      <VirtualList label="Timeline" count={rows.length} rowHeight={26} row={row} reveal={rowToKeepInView(rows)} />
    </div>
  );
}
