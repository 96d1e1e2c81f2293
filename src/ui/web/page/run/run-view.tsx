import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ApiFault } from '../../api.ts';
import type { StartRun } from '../form/sidebar.tsx';
import { Tabs } from '../parts/tabs.tsx';
import type { LiveRun } from '../use-run.ts';
import { Grid } from './grid.tsx';
import { Log } from './log.tsx';
import type { Focus } from './log-filter.ts';
import { Resume } from './resume.tsx';
import { Errors, Summary } from './summary.tsx';
import { Timeline } from './timeline.tsx';

interface RunViewProps {
  run: LiveRun;
  /** Absent when the form is of another scenario. */
  launch?: StartRun;
  onFault(fault: ApiFault): void;
}

export function RunView({ run, launch, onFault }: RunViewProps): VNode {
  const [chart, setChart] = useState('Hosts');
  const [focus, setFocus] = useState<Focus>({});
  const { result, state } = run;
  return (
    <div class="run">
      <Summary run={run} onFault={onFault} />
      {result?.errors.length ? <Errors errors={result.errors} lines={run.lines} /> : undefined}
      {result?.value !== undefined && (
        <figure class="returned">
          <figcaption>Returned</figcaption>
          <pre>{result.value}</pre>
        </figure>
      )}
      <div class="chart-bar">
        {state.plan.length > 0 && (
          <Tabs label="Progress" names={['Hosts', 'Timeline', 'Log only']} current={chart} onPick={setChart} />
        )}
        {launch && result?.resume && <Resume state={state} launch={launch} />}
      </div>
      {state.plan.length > 0 && chart === 'Hosts' && <Grid run={run} focus={focus} onFocus={setFocus} />}
      {chart === 'Timeline' && <Timeline run={run} />}
      <Log run={run} focus={focus} onFocus={setFocus} />
    </div>
  );
}
