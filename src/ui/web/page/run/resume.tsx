import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { RunState } from '../../../model/run-state.ts';
import type { StartRun } from '../form/sidebar.tsx';

export function Resume({ state: { plan, result }, launch }: { state: RunState; launch: StartRun }): VNode {
  const [from, setFrom] = useState('');
  const needsFrom = result?.resume?.needsFrom;
  return (
    <div class="row">
      <select aria-label="Where to resume" value={from} onChange={(event) => setFrom(event.currentTarget.value)}>
        <option value="">{needsFrom ? 'From which step?' : 'Where it stopped'}</option>
        {plan
          .filter(({ role }) => role === 'step')
          .map(({ id, label }) => (
            <option key={id} value={id}>
              From {label}
            </option>
          ))}
      </select>
      <button
        type="button"
        disabled={needsFrom && !from}
        onClick={() => launch({ dryRun: false, resume: true, from: from || undefined })}
      >
        Resume
      </button>
    </div>
  );
}
