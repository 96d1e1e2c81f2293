import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { formatDuration } from '../../../../values/display.ts';
import { type Cell, gridOf, hostName, mostUrgent } from '../../../model/run/grid.ts';
import { elapsedMs } from '../../../model/run/run-state.ts';
import { countText, wordFor } from '../../../model/run/step-status.ts';
import { arrowKeys } from '../parts/arrows.ts';
import { rowToKeepInView, StatusIcon } from '../parts/status.tsx';
import { usePhoneWidth } from '../parts/use-phone-width.ts';
import { IN_USE } from '../parts/virtual-list.tsx';
import type { LiveRun } from '../use-run.ts';
import type { Focus } from './log-filter.ts';

/** With more hosts than this, a cell is only its sign. */
const MOST_WITH_TEXT = { wide: 7, phone: 1 };
const MOST_COLUMNS = 60;

export function Grid({ run, focus, onFocus }: { run: LiveRun; focus: Focus; onFocus(focus: Focus): void }): VNode {
  const { hosts: all, rows } = useMemo(() => gridOf(run.state), [run.state.revision]);
  const hosts = useMemo(() => mostUrgent(all, rows, MOST_COLUMNS), [rows]);
  const box = useRef<HTMLDivElement>(null);
  const keptInView = rowToKeepInView(rows);
  useLayoutEffect(() => {
    const row = box.current?.querySelector('tbody')?.rows[keptInView];
    if (row && !box.current?.matches(IN_USE))
      box.current?.scrollTo({ top: row.offsetTop - box.current.clientHeight / 2 });
  }, [keptInView, run.result]);
  const across = hosts.length + 1;
  const isDense = hosts.length > MOST_WITH_TEXT[usePhoneWidth() ? 'phone' : 'wide'];
  const focusProps = (step?: string, host?: string): object => {
    const isOn = focus.step === step && focus.host === host;
    return { tabIndex: -1, 'aria-pressed': isOn, onClick: () => onFocus(isOn ? {} : { step, host }) };
  };
  return (
    <div ref={box} class={isDense ? 'grid dense' : 'grid'} style={{ '--hosts': hosts.length }}>
      <table
        aria-label="Hosts by steps"
        onKeyDown={arrowKeys({ ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across })}
      >
        {hosts.length < all.length && (
          <caption class="hint">
            {hosts.length} of {all.length} hosts, failed and running ones first
          </caption>
        )}
        <thead>
          <tr>
            <th>
              <button type="button" onClick={() => onFocus({})}>
                Step
              </button>
            </th>
            {hosts.map((host) => (
              <th key={host} scope="col">
                <button type="button" {...focusProps(undefined, host)}>
                  <span>{hostName(host)}</span>
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ step, depth, status, change, count, cells }) => (
            <tr key={step.id} class={status}>
              <th scope="row">
                <button type="button" style={{ '--depth': depth }} {...focusProps(step.id)}>
                  <StatusIcon status={status} change={change} />
                  <span>{step.label}</span>
                  {count && <small class="count">{countText(count)}</small>}
                  {step.role !== 'step' && <small class={`badge ${step.role}`}>{step.role}</small>}
                </button>
              </th>
              {hosts.map((host) => {
                const cell = cells.get(host);
                const about = `${step.label} on ${hostName(host)}: ${cell ? wordFor(cell.status) : 'not run'}`;
                return (
                  <td key={host}>
                    <button
                      type="button"
                      aria-label={about}
                      title={cell && explanation(cell)}
                      {...focusProps(step.id, host)}
                    >
                      {cell && <StatusIcon status={cell.status} change={cell.change} />}
                      {cell &&
                        !isDense &&
                        (hasFailed(cell) ? <small>failed</small> : <Progress {...cell} now={run.now} />)}
                    </button>
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

const hasFailed = ({ status }: Cell): boolean => status === 'failed' || status === 'allowed';

const explanation = ({ status, change, node }: Cell): string =>
  [change ?? wordFor(status), node?.error?.message ?? node?.reason ?? (node?.changes?.join(', ') || node?.detail)]
    .filter(Boolean)
    .join(': ');

/** A word where that says more than the time would. The timeline has the times. */
export function Progress({ status, change, node, now }: Cell & { now: number }): VNode {
  if (change) return <small>{change}</small>;
  if (!node || /^(skipped|planned|earlier|cancelled)$/.test(status)) return <small>{wordFor(status)}</small>;
  const { transfer, retry } = node;
  if (status === 'running' && transfer?.total)
    return <progress aria-label={transfer.path} value={transfer.bytes} max={transfer.total} />;
  const attempt = status === 'running' && retry ? ` · try ${retry.attempt}/${retry.attempts}` : '';
  return <small>{formatDuration(elapsedMs(node, now)) + attempt}</small>;
}
