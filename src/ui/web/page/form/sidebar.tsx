import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { problemWith, textOf } from '../../../model/field.ts';
import { type RunKind, takesInputs } from '../../../model/run-kind.ts';
import type { RunRequest, ScenarioView, Start } from '../../api.ts';
import type { OpenScenario } from '../use-scenario.ts';
import { RunButtons } from './actions.tsx';
import { FormField } from './control.tsx';

export type StartRun = (options: RunRequest) => void;

interface SidebarProps {
  start: Start;
  scenario: OpenScenario;
  view: ScenarioView;
  isRunning: boolean;
  launch: StartRun;
}

export function Sidebar({ start, scenario, view, isRunning, launch }: SidebarProps): VNode {
  const { choice, runnable, entries, environments } = view;
  const { values, open, setValue, loading } = scenario;
  const shown = loading ?? choice;
  const [failedAttempts, setFailedAttempts] = useState(0);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [failedAttempts]);

  const fields = (runnable?.fields ?? []).map((field) => {
    const text = textOf(field, values);
    return { field, text, problem: problemWith(field, text) };
  });
  const canRun = runnable !== undefined && !isRunning && !loading;
  function attempt(kind: RunKind): void {
    if (takesInputs(kind) && fields.some(({ problem }) => problem)) setFailedAttempts(failedAttempts + 1);
    else if (canRun && view.kinds.includes(kind)) launch({ kind });
  }

  return (
    // There is no submit button, so Enter in a field cannot start a deploy by accident.
    <form
      ref={form}
      class="sidebar"
      aria-label="Inputs"
      onSubmit={(event) => event.preventDefault()}
      onKeyDown={(event) =>
        event.key === 'Enter' && (event.ctrlKey || event.metaKey) && attempt(event.shiftKey ? 'dry-run' : 'run')
      }
    >
      <div class="fields">
        <div>
          <h1>{view.name}</h1>
          {view.description && <p class="hint">{view.description}</p>}
        </div>
        {entries.some(({ name }) => name) && (
          <Dropdown
            label="Entry point"
            value={shown.entry}
            options={entries.map(({ name }) => name)}
            unnamed="The file's own steps"
            hint={entries.find(({ name }) => name && name === choice.entry)?.description}
            onPick={(entry) => open({ ...shown, entry })}
          />
        )}
        {(environments.length > 0 || choice.environment) && (
          <Dropdown
            label="Environment"
            value={shown.environment}
            options={[...new Set([undefined, ...environments, choice.environment])]}
            unnamed="None"
            onPick={(environment) => open({ ...shown, environment })}
          />
        )}
        {fields.length > 0 && <h2>Inputs</h2>}
        {fields.map(({ field, text, problem }) => (
          <FormField
            key={field.name}
            {...{ field, text, cwd: start.cwd }}
            problem={failedAttempts > 0 || text !== '' ? problem : undefined}
            onText={(typed) => setValue(field.name, typed)}
          />
        ))}
        {runnable?.fields.length === 0 && <p class="hint">It takes no inputs.</p>}
        {!runnable && <p class="hint">Mend the errors, and come back: the file is read again.</p>}
      </div>
      <footer>
        {start.flags.length > 0 && <p class="hint code">{start.flags.join(' ')}</p>}
        <RunButtons offered={view.kinds} isPlaybook={view.isPlaybook} canRun={canRun} onPick={attempt} />
      </footer>
    </form>
  );
}

interface DropdownProps {
  label: string;
  value?: string;
  options: (string | undefined)[];
  unnamed: string;
  hint?: string;
  onPick(option: string | undefined): void;
}

function Dropdown({ label, value, options, unnamed, hint, onPick }: DropdownProps): VNode {
  const id = label.replace(' ', '-');
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value ?? ''} onChange={(event) => onPick(event.currentTarget.value || undefined)}>
        {options.map((option) => (
          <option key={option} value={option ?? ''}>
            {option ?? unnamed}
          </option>
        ))}
      </select>
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
}
