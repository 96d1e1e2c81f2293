import type { VNode } from 'preact';
import type { Failure } from '../../../../runtime/events.ts';
import { formatDuration } from '../../../../values/display.ts';
import { groupBy } from '../../../model/group-by.ts';
import type { LogLine } from '../../../model/run-log.ts';
import type { ApiFault } from '../../api.ts';
import { call, save } from '../client.ts';
import { Quoted } from '../explore/problems.tsx';
import { StatusIcon } from '../parts/status.tsx';
import type { LiveRun } from '../use-run.ts';

const VERDICTS = { ok: 'Done', failed: 'Failed', interrupted: 'Cancelled', refused: 'Refused' };

export function verdictOf({ result, prompt, stopping }: LiveRun): string {
  if (result) return VERDICTS[result.status];
  if (prompt) return 'Waiting for you';
  return stopping ? { cancelled: 'Cleaning up', abandoned: 'Stopping' }[stopping] : 'Running';
}

export function Summary({ run, onFault }: { run: LiveRun; onFault(fault: ApiFault): void }): VNode {
  const { id, title, result, stopping, dryRun, check } = run;
  const cancel = (abandon: boolean): unknown => call('cancel', { run: id, abandon }).catch(onFault);
  const report = (format: 'json' | 'junit'): unknown => call('report', { run: id, format }).then(save, onFault);
  const hosts = [...groupBy(dryRun ? [] : (result?.hosts ?? []), ({ status }) => status)];
  const facts = [
    title,
    formatDuration(Math.max(0, run.now - run.startedAt)),
    hosts
      .map(([status, { length }], index) => `${length} ${index ? '' : length > 1 ? 'hosts ' : 'host '}${status}`)
      .join(', '),
    result?.exitCode && `exit code ${result.exitCode}`,
  ];
  return (
    <div class="summary">
      <StatusIcon status={result ? (result.status === 'ok' ? 'ok' : 'failed') : 'running'} />
      <div>
        <h1>
          <output>{verdictOf(run)}</output> {dryRun && <span class="badge">dry run: nothing is changed</span>}
          {check && <span class="badge">check: nothing is changed</span>}
        </h1>
        <p class="hint">{facts.filter(Boolean).join(' · ')}</p>
      </div>
      <span class="spring" />
      {/* Two buttons, each in its own place, so that a double click cannot give up the cleanup. */}
      {!result && stopping === 'cancelled' && (
        <button type="button" class="danger" onClick={() => cancel(true)}>
          Give up the cleanup
        </button>
      )}
      {!result && (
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

/** The same fault on many hosts is told once. */
export function Errors({ errors, lines }: { errors: Failure[]; lines: LogLine[] }): VNode {
  const groups = [...groupBy(errors, ({ step, message }) => `${step?.id} ${message}`)];
  return (
    <ul class="errors" aria-label="Errors">
      {groups.map(([key, group]) => {
        const { message, help, step } = group[0] as Failure;
        const said = step && lines.findLast((line) => line.step === step.key && line.stream === 'stderr' && line.text);
        const hosts = [...new Set(group.flatMap((error) => error.step?.host ?? []))].join(', ');
        return (
          <li key={key}>
            <strong>
              <Quoted text={message} />
            </strong>
            {step && (
              <p class="hint">
                {step.label}
                {hosts && (step.delegate ? ` on ${step.delegate} for ${hosts}` : ` on ${hosts}`)} · {step.source}
              </p>
            )}
            {said && <samp>{said.text}</samp>}
            {help && (
              <p>
                <Quoted text={help} />
              </p>
            )}
          </li>
        );
      })}
    </ul>
  );
}
