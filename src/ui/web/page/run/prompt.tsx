import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Prompt } from '../../../model/controller.ts';
import { problemWith } from '../../../model/field.ts';
import type { ApiFault } from '../../api.ts';
import { call } from '../client.ts';
import { FormField } from '../form/control.tsx';

export function PromptCard({ run, prompt, cwd }: { run: string; prompt: Prompt; cwd: string }): VNode {
  const [text, setText] = useState('');
  const [problem, setProblem] = useState('problem' in prompt ? prompt.problem : undefined);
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
    <form ref={form} class="prompt" aria-label="The run is waiting for an answer" onSubmit={submit}>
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
          <button type="button" class="primary" onClick={() => answer('yes')}>
            Yes
          </button>
        </>
      )}
    </form>
  );
}
