import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { problemWith, textOf } from '../../../model/form/field.ts';
import { type RunKind, takesInputs } from '../../../model/launch/run-kind.ts';
import type { ApiFault, RunRequest, ScenarioView, Start } from '../../api.ts';
import type { OpenScenario } from '../use-scenario.ts';
import { RunButtons } from './actions.tsx';
import { FormField } from './control.tsx';
import { InventoryField } from './inventory.tsx';

export type StartRun = (options: RunRequest) => void;

interface SidebarProps {
  start: Start;
  scenario: OpenScenario;
  view: ScenarioView;
  isRunning: boolean;
  launch: StartRun;
}

const isRunKey = ({ key, ctrlKey, metaKey, repeat }: KeyboardEvent): boolean =>
  key === 'Enter' && (ctrlKey || metaKey) && !repeat;

/** A short run can be over before the second click of two, which would start it again. */
function dropSecondClick(event: MouseEvent): void {
  if (event.detail > 1) event.stopPropagation();
}

export function Sidebar({ start, scenario, view, isRunning, launch }: SidebarProps): VNode {
  const { choice, runnable, entries, environments, entryFault } = view;
  const { values, variables, change, setValue, loading } = scenario;
  const shown = loading ?? choice;
  const [failedAttempts, setFailedAttempts] = useState(0);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [failedAttempts]);

  const inputRows = variables?.groups?.[0]?.variables ?? [];
  const fields = (runnable?.fields ?? []).map((field) => {
    const text = textOf(field, values);
    const preset = inputRows.find(({ name }) => name === field.name)?.preset;
    return { field: { ...field, preset }, text, problem: problemWith(field, text) };
  });
  const waitsForInventory = view.inventory.template !== undefined || view.inventory.vault === 'locked';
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
      onKeyDown={(event) => isRunKey(event) && attempt(event.shiftKey ? 'dry-run' : 'run')}
    >
      <div class="fields">
        <div>
          <h1>{view.name}</h1>
          {view.description && <p class="hint">{view.description}</p>}
        </div>
        {(entries.some(({ name }) => name) || entryFault) && (
          <Dropdown
            label="Entry point"
            value={shown.entry}
            options={[...new Set([...entries.map(({ name }) => name), choice.entry])]}
            fault={entryFault}
            unnamed="The file's own steps"
            hint={entries.find(({ name }) => name && name === choice.entry)?.description}
            onPick={(entry = '') => change({ entry })}
          />
        )}
        {(environments.length > 0 || choice.environment) && (
          <Dropdown
            label="Environment"
            value={shown.environment}
            options={[...new Set([undefined, ...environments, choice.environment])]}
            unnamed="None"
            onPick={(environment) => change({ environment })}
          />
        )}
        <InventoryField view={view} cwd={start.cwd} onChange={(inventories) => change({ inventories })} />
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
        {!runnable && !entryFault && !waitsForInventory && (
          <p class="hint">Mend the errors, and come back: the file is read again.</p>
        )}
      </div>
      <footer onClickCapture={dropSecondClick}>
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
  fault?: ApiFault;
  onPick(option: string | undefined): void;
}

function Dropdown({ label, value, options, unnamed, hint, fault, onPick }: DropdownProps): VNode {
  const id = label.replace(' ', '-');
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        aria-invalid={fault !== undefined}
        value={value ?? ''}
        onChange={(event) => onPick(event.currentTarget.value || undefined)}
      >
        {options.map((option) => (
          <option key={option} value={option ?? ''}>
            {option ?? unnamed}
          </option>
        ))}
      </select>
      {fault && (
        <p class="problem-text" role="alert">
          {[fault.message, fault.help].filter(Boolean).join('; ')}
        </p>
      )}
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
}
