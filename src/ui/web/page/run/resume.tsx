import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ResumePreview } from '../../../model/resume/resume-preview.ts';
import { offersHosts, type ResumeChoices, type Resumption } from '../../../model/resume/resumption.ts';
import { someOf } from '../../../model/some-of.ts';
import type { ApiFault, Filled } from '../../api.ts';
import { call } from '../client.ts';
import { Quoted } from '../explore/problems.tsx';
import type { StartRun } from '../form/sidebar.tsx';

/** Typing in the form asks for no preview until it pauses. */
const PAUSE_MS = 150;

interface ResumeProps {
  choices: ResumeChoices;
  /** What was chosen for an attempt that was refused. */
  tried?: Resumption;
  form: Filled;
  launch: StartRun;
}

export function Resume({ choices, tried, form, launch }: ResumeProps): VNode {
  const { needsFrom, steps, unfinishedHosts: unfinished, suggestsUnfinished } = choices;
  const [from, setFrom] = useState(tried?.from);
  const [isSparing, setSparing] = useState(tried?.unfinishedHosts ?? suggestsUnfinished);
  const hasHosts = offersHosts(choices, from);
  const resumption = { resume: true, from, unfinishedHosts: hasHosts && isSparing };
  const isReady = !needsFrom || from !== undefined;
  const preview = usePreview(isReady ? { ...form, ...resumption } : undefined);
  return (
    <section class="resume" aria-label="Resuming">
      <div class="row">
        {steps.length > 0 && (
          <select
            aria-label="Where to resume"
            value={from ?? ''}
            onChange={(event) => setFrom(event.currentTarget.value || undefined)}
          >
            <option value="">{needsFrom ? 'From which step?' : 'Where it stopped'}</option>
            {steps.map(({ id, label }) => (
              <option key={id} value={id}>
                From {label}
              </option>
            ))}
          </select>
        )}
        {hasHosts && (
          <select
            aria-label="On which hosts"
            value={isSparing ? 'unfinished' : 'all'}
            onChange={(event) => setSparing(event.currentTarget.value === 'unfinished')}
          >
            <option value="unfinished">Unfinished hosts: {someOf(unfinished)}</option>
            <option value="all">All hosts</option>
          </select>
        )}
        <button
          type="button"
          disabled={!isReady}
          onClick={({ detail: clicks }) => clicks <= 1 && launch({ dryRun: false, ...resumption })}
        >
          Resume
        </button>
      </div>
      <div class="outlook" role="status">
        {isReady ? (
          <Outlook preview={preview} />
        ) : (
          <p class="hint">The cleanup has run, and may have undone work. Choose the first step to run again.</p>
        )}
      </div>
    </section>
  );
}

function Outlook({ preview }: { preview?: ResumePreview }): VNode {
  if (!preview) return <p class="hint">Working out what will run…</p>;
  const { line, notes, warnings, refusals } = preview;
  return (
    <>
      {line && <p>{line}</p>}
      {refusals.map(({ message, help }) => (
        <p key={message} class="doubt">
          <Quoted text={`As it stands, this will be refused: ${message}${help ? `; ${help}` : ''}`} />
        </p>
      ))}
      {warnings.map((warning) => (
        <p key={warning} class="doubt">
          <Quoted text={`Warning: ${warning}`} />
        </p>
      ))}
      {notes.length > 0 && (
        <details class="hint">
          <summary>Details</summary>
          {notes.map((note) => (
            <p key={note}>
              <Quoted text={note} />
            </p>
          ))}
        </details>
      )}
    </>
  );
}

/** Undefined until the answer for this very request is there: an older one would name other hosts. */
function usePreview(request: (Filled & Resumption) | undefined): ResumePreview | undefined {
  const key = JSON.stringify(request);
  const [answered, setAnswered] = useState<{ key: string; preview: ResumePreview }>();
  useEffect(() => {
    if (!request) return;
    let isWanted = true;
    const timer = setTimeout(async () => {
      const refused = (fault: ApiFault): ResumePreview => ({ notes: [], warnings: [], refusals: [fault] });
      const preview = await call('resumption', request).catch(refused);
      if (isWanted) setAnswered({ key, preview });
    }, PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [key]);
  return answered?.key === key ? answered?.preview : undefined;
}
