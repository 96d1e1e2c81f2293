import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { LogLevel } from '../../../../values/display.ts';
import { gridOf, hostName } from '../../../model/run/grid.ts';
import type { LogLine } from '../../../model/run/run-log.ts';
import { VirtualList } from '../parts/virtual-list.tsx';
import type { LiveRun } from '../use-run.ts';
import { type Focus, useFiltered } from './log-filter.ts';

const LEVELS: Record<LogLevel, string> = { debug: 'With commands', info: 'Output', warn: 'Warnings', error: 'Errors' };

const clock = (at: number): string => new Date(at).toTimeString().slice(0, 8);
const withCommas = (count: number): string => count.toLocaleString('en');

export function Log({ run, focus, onFocus }: { run: LiveRun; focus: Focus; onFocus(focus: Focus): void }): VNode {
  const { state, dropped } = run;
  // A dry run has little to show but its commands.
  const [level, setLevel] = useState<LogLevel>(run.dryRun ? 'debug' : 'info');
  const [text, setText] = useState('');
  const [isFollowing, follow] = useState(true);
  const { whole, open } = useFiltered(run, { ...focus, level, text });
  const { hosts, rows } = useMemo(() => gridOf(state), [state.revision]);
  const longestHost = hosts.reduce((most, { length }) => Math.max(most, length), 0);
  const count = whole.length + open.length;

  function row(index: number): VNode {
    const line = (whole[index] ?? open[index - whole.length]) as LogLine;
    return (
      <div key={index} class={`line ${line.level} ${line.stream ?? ''}`}>
        <time>{clock(line.at)}</time>
        <span class="host">{line.host}</span>
        <span class="step">{state.steps.get(line.step ?? '')?.label}</span>
        <samp>{line.text}</samp>
      </div>
    );
  }

  return (
    <div class={longestHost > 0 ? 'log' : 'log hostless'} style={{ '--host': `${longestHost + 1}ch` }}>
      <div class="filters">
        <input
          type="search"
          aria-label="Search the log"
          placeholder="Search the log"
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
        <select aria-label="Level" value={level} onChange={(event) => setLevel(event.currentTarget.value as LogLevel)}>
          {Object.entries(LEVELS).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
        <select
          aria-label="Host"
          value={focus.host ?? '*'}
          onChange={(event) => onFocus({ ...focus, host: hosts[event.currentTarget.selectedIndex - 1] })}
        >
          <option value="*">All hosts</option>
          {hosts.map((host) => (
            <option key={host} value={host}>
              {hostName(host)}
            </option>
          ))}
        </select>
        <select
          aria-label="Step"
          value={focus.step ?? ''}
          onChange={(event) => onFocus({ ...focus, step: event.currentTarget.value || undefined })}
        >
          <option value="">All steps</option>
          {rows.map(({ step, depth }) => (
            <option key={step.id} value={step.id}>
              {'\u2003'.repeat(depth) + step.label}
            </option>
          ))}
        </select>
        <span class="spring" />
        {!isFollowing && (
          <button type="button" class="quiet accent" onClick={() => follow(true)}>
            Jump to the end
          </button>
        )}
        <small class="count">
          {withCommas(count)} {count === 1 ? 'line' : 'lines'}
          {dropped > 0 && `; the first ${withCommas(dropped)} are no longer kept`}
        </small>
      </div>
      {count === 0 && (
        <p class="empty">
          {run.lines.length > 0 && (text || focus.step || level !== 'info') ? 'No line matches.' : 'No output.'}
        </p>
      )}
      <VirtualList label="Log" count={count} rowHeight={20} row={row} follow={{ isOn: isFollowing, set: follow }} />
    </div>
  );
}
