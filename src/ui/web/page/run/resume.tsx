import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { RunState } from '../../../model/run-state.ts';
import type { Launch } from '../form/sidebar.tsx';

export function Resume({ state: { plan, steps }, launch }: { state: RunState; launch: Launch }): VNode {
  const [from, setFrom] = useState('');
  // After a cleanup nobody knows which earlier work still stands, so the operator must say.
  const hasCleanedUp = [...steps.values()].some(({ role }) => role === 'on-fail' || role === 'finally');
  return (
    <div class="row">
      <select aria-label="Where to resume" value={from} onChange={(event) => setFrom(event.currentTarget.value)}>
        <option value="">{hasCleanedUp ? 'From which step?' : 'Where it stopped'}</option>
        {plan.filter(({ role }) => role === 'step').map(({ id, label }) => (
          <option key={id} value={id}>From {label}</option>
        ))}
      </select>
      <button type="button" disabled={hasCleanedUp && !from} onClick={() => launch({ dryRun: false, resume: true, from: from || undefined })}>
        Resume
      </button>
    </div>
  );
}
