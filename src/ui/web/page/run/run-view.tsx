import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { resumeChoices } from '../../../model/resume/resumption.ts';
import type { ApiFault, Filled } from '../../api.ts';
import { FollowUp } from '../findings/follow-up.tsx';
import { useFindings } from '../findings/use-findings.tsx';
import type { StartRun } from '../form/sidebar.tsx';
import { Tabs } from '../parts/tabs.tsx';
import type { LiveRun } from '../use-run.ts';
import { Errors } from './errors.tsx';
import { Grid } from './grid.tsx';
import { Log } from './log.tsx';
import type { Focus } from './log-filter.ts';
import { Resume } from './resume.tsx';
import { Summary } from './summary.tsx';
import { Timeline } from './timeline.tsx';

interface RunViewProps {
  run: LiveRun;
  /** Absent when the form is of another scenario. */
  launch?: StartRun;
  form: Filled;
  /** An attempt to resume this run, which never began. */
  refused?: LiveRun;
  onFault(fault: ApiFault): void;
}

export function RunView({ run, launch, form, refused, onFault }: RunViewProps): VNode {
  const [picked, setChart] = useState<string>();
  const [focus, setFocus] = useState<Focus>({});
  const { result, state } = run;
  const { findings, panels, lead } = useFindings(run, onFault);
  const charts = [...(state.plan.length > 0 ? ['Hosts', 'Timeline'] : []), ...Object.keys(panels)];
  const chart = picked ?? lead ?? charts[0] ?? 'Log only';
  const hasOutput = run.lines.some(({ level }) => level !== 'debug');
  const choices = resumeChoices(state);
  return (
    <div class="run">
      <Summary run={run} onFault={onFault} />
      {result?.errors.length ? <Errors label="Errors" errors={result.errors} lines={run.lines} /> : undefined}
      <FollowUp run={run} findings={findings} launch={launch} />
      {result?.value !== undefined && run.kind !== 'history' && (
        <figure class="returned">
          <figcaption>Returned</figcaption>
          <pre>{result.value}</pre>
        </figure>
      )}
      {refused?.result && (
        <div class="refusal" role="alert">
          <h2>It was not resumed</h2>
          <Errors label="Why it was not resumed" errors={refused.result.errors} />
        </div>
      )}
      {launch && choices && <Resume {...{ choices, form, launch }} tried={refused?.resumption} />}
      <div class="chart-bar">
        {charts.length > 0 && (
          <Tabs label="Progress" names={[...charts, 'Log only']} current={chart} onPick={setChart} />
        )}
      </div>
      {state.plan.length > 0 && chart === 'Hosts' && <Grid run={run} focus={focus} onFocus={setFocus} />}
      {chart === 'Timeline' && <Timeline run={run} />}
      {panels[chart]}
      {(hasOutput || !panels[chart]) && <Log run={run} focus={focus} onFocus={setFocus} />}
    </div>
  );
}
