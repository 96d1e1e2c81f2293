import type { VNode } from 'preact';
import { checkInWords, undoInWords } from '../../../model/findings/findings-words.ts';
import { RUN_KINDS } from '../../../model/launch/run-kind.ts';
import type { FindingsView } from '../../api.ts';
import type { StartRun } from '../form/sidebar.tsx';
import type { LiveRun } from '../use-run.ts';

interface FollowUpProps {
  run: LiveRun;
  findings?: FindingsView;
  /** Absent when the form is of another scenario. */
  launch?: StartRun;
}

/** What a check or a look at an undo comes to, with the button that does it. It appears only with the findings. */
export function FollowUp({ run: { id, kind, followUp, result }, findings, launch }: FollowUpProps): VNode | null {
  if (!findings || result?.status !== 'ok' || (kind !== 'check' && kind !== 'undo-check')) return null;
  const { changes, reversals, undoes } = findings;
  return (
    <section class="follow-up" aria-label="What it would do">
      <p>{undoes ? undoInWords(undoes, reversals) : checkInWords(changes)}</p>
      {!followUp && <small>scc was started with --check.</small>}
      {followUp && !launch && <small>The form is of another choice now.</small>}
      {followUp && (
        <button
          type="button"
          class={followUp === 'undo' ? 'danger' : 'primary'}
          title={RUN_KINDS[followUp].description}
          disabled={!launch}
          onClick={() => launch?.({ kind: followUp, run: id })}
        >
          {RUN_KINDS[followUp].label}
        </button>
      )}
    </section>
  );
}
