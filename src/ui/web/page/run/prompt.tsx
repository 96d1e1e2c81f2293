import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { problemWith } from '../../../model/form/field.ts';
import type { Prompt } from '../../../model/run/controller.ts';
import type { ApiFault } from '../../api.ts';
import { call } from '../client.ts';
import { FormField } from '../form/control.tsx';

/** The next question takes this one's place at once, and a click that was meant for this one must not trust its host. */
const READING_MS = 600;

export function PromptCard({ run, prompt, cwd }: { run: string; prompt: Prompt; cwd: string }): VNode {
  const [text, setText] = useState('');
  const [problem, setProblem] = useState('problem' in prompt ? prompt.problem : undefined);
  const [canTrust, setCanTrust] = useState(false);
  useEffect(() => void setTimeout(setCanTrust, READING_MS, true), []);
  const form = useRef<HTMLFormElement>(null);
  // For a confirmation this is "No", so that a stray Enter trusts nothing.
  useEffect(() => form.current?.querySelector<HTMLElement>('input, select, textarea, button')?.focus(), []);
  const answer = (reply: string): unknown =>
    call('answer', { run, prompt: prompt.id, text: reply }).catch(({ message }: ApiFault) => setProblem(message));

  function submit(event: Event): void {
    event.preventDefault();
    const found = 'field' in prompt ? problemWith(prompt.field, text) : undefined;
    if (found) setProblem(found);
    else answer(text);
  }

  return (
    <form
      ref={form}
      class="prompt"
      aria-label={`The run is waiting for an answer${prompt.where ? ` for ${prompt.where}` : ''}`}
      onSubmit={submit}
      onClickCapture={ignoreRepeat}
      onKeyDownCapture={ignoreRepeat}
    >
      {prompt.where && <h2>For {prompt.where}</h2>}
      {'field' in prompt ? (
        <>
          <FormField field={prompt.field} {...{ text, problem, cwd }} onText={setText} />
          <button type="submit" class="primary">
            Answer
          </button>
        </>
      ) : (
        <>
          <p class="question">{prompt.confirm.replace(/\s*\(yes\/no.*\)\??\s*$/, '')}</p>
          <button type="button" onClick={() => answer('no')}>
            No
          </button>
          <button type="button" class="primary" disabled={!canTrust} onClick={() => answer('yes')}>
            Yes
          </button>
        </>
      )}
    </form>
  );
}

/** The second click of a double click, or an Enter that is held down, would answer the next question unread. */
function ignoreRepeat(event: MouseEvent | KeyboardEvent): void {
  const isRepeat =
    'key' in event
      ? event.repeat && event.key === 'Enter'
      : event.detail > 1 && event.target instanceof HTMLButtonElement;
  if (!isRepeat) return;
  event.preventDefault();
  event.stopPropagation();
}
