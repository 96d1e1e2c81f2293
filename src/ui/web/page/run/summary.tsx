import type { VNode } from 'preact';
import { formatDuration } from '../../../../values/display.ts';
import { hostsByEnding } from '../../../model/run/causes.ts';
import type { ApiFault } from '../../api.ts';
import { call, save } from '../client.ts';
import { StatusIcon } from '../parts/status.tsx';
import type { LiveRun } from '../use-run.ts';

const VERDICTS = { ok: 'Done', failed: 'Failed', interrupted: 'Cancelled', refused: 'Refused' };
const SIGNS = { ok: 'ok', failed: 'failed', interrupted: 'cancelled', refused: 'failed' } as const;

export function verdictOf({ result, prompt, stopping, isLost }: LiveRun): string {
  if (result) return VERDICTS[result.status];
  if (isLost) return 'Outcome unknown';
  if (prompt) return 'Waiting for you';
  return stopping ? { cancelled: 'Cleaning up', abandoned: 'Stopping' }[stopping] : 'Running';
}

export function Summary({ run, onFault }: { run: LiveRun; onFault(fault: ApiFault): void }): VNode {
  const { id, title, choice, result, stopping, dryRun, check, isLost } = run;
  const isLive = !result && !isLost;
  const cancel = (abandon: boolean): unknown => call('cancel', { run: id, abandon }).catch(onFault);
  const report = (format: 'json' | 'junit'): unknown => call('report', { run: id, format }).then(save, onFault);
  const hosts = result && !dryRun ? [...hostsByEnding(result)] : [];
  const facts = [
    title,
    // The form may have gone on to another inventory.
    choice.inventories?.length &&
      `on ${choice.inventories.map((path) => path.split('/').findLast(Boolean)).join(', ')}`,
    result?.resume &&
      `began ${new Date(run.startedAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}`,
    formatDuration(Math.max(0, run.now - run.startedAt)),
    hosts
      .map(
        ([status, { length }], index) =>
          `${length} ${index ? '' : length > 1 ? 'hosts ' : 'host '}${status.replace('-', ' ')}`,
      )
      .join(', '),
    // A cancel has a signal's code, though there may have been no signal.
    result?.status !== 'interrupted' && result?.exitCode && `exit code ${result.exitCode}`,
  ];
  return (
    <div class="summary">
      <StatusIcon status={result ? SIGNS[result.status] : isLost ? 'unreached' : 'running'} />
      <div>
        <h1>
          <output>{verdictOf(run)}</output> {dryRun && <span class="badge">dry run: nothing is changed</span>}
          {check && <span class="badge">only a check</span>}
        </h1>
        <p class="hint">{facts.filter(Boolean).join(' · ')}</p>
      </div>
      <span class="spring" />
      {/* Two buttons, each in its own place, so that a double click cannot give up the cleanup. */}
      {isLive && stopping === 'cancelled' && (
        <button type="button" class="danger" onClick={() => cancel(true)}>
          Give up the cleanup
        </button>
      )}
      {isLive && (
        <button type="button" aria-disabled={stopping !== undefined} onClick={() => cancel(false)}>
          Cancel
        </button>
      )}
      {result && (
        <button type="button" onClick={() => report('json')}>
          Report
        </button>
      )}
      {result && (
        <button type="button" onClick={() => report('junit')}>
          JUnit
        </button>
      )}
    </div>
  );
}
