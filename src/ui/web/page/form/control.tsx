import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { type InputField, tickedIn, toggled } from '../../../model/form/field.ts';
import { FileBrowser } from '../choose/browser.tsx';
import { pathFromCwd } from '../client.ts';
import { Dialog } from '../parts/dialog.tsx';
import { type BoxKind, TextBox } from './text-box.tsx';

interface FormFieldProps {
  field: InputField;
  text: string;
  problem?: string;
  cwd: string;
  onText(text: string): void;
}

const HINTS: Partial<Record<InputField['control'], string>> = { list: 'a, b, c', json: '{"key": "value"}' };
const BOXES: Partial<Record<InputField['control'], BoxKind>> = { secret: 'secret', number: 'number', json: 'lines' };

/** An input with its label, and below it what is wrong or else its description. */
export function FormField(props: FormFieldProps): VNode {
  const { field, problem } = props;
  const id = useId();
  const note = problem ?? field.description;
  return (
    <div class={`field ${field.control}`}>
      <label id={`${id}-label`} for={id}>
        {field.label}
      </label>
      {field.readOnly && <span class="aside">read-only</span>}
      <Control {...props} id={id} />
      {note && (
        <p id={`${id}-note`} class={problem ? 'problem-text' : 'hint'} role={problem ? 'alert' : undefined}>
          {note}
        </p>
      )}
    </div>
  );
}

function Control({ field, text, problem, cwd, onText, id }: FormFieldProps & { id: string }): VNode {
  const { control, options, readOnly, fallback } = field;
  const common = { id, 'aria-invalid': problem !== undefined, 'aria-describedby': `${id}-note` };
  if (control === 'toggle')
    return (
      <input
        {...common}
        type="checkbox"
        disabled={readOnly}
        checked={text === 'true'}
        onChange={(event) => onText(`${event.currentTarget.checked}`)}
      />
    );
  if (control === 'choice')
    return (
      <select {...common} disabled={readOnly} value={text} onChange={(event) => onText(event.currentTarget.value)}>
        {field.initial === '' && <option value="">{fallback ?? 'Choose…'}</option>}
        {[...new Set([...options, text || []].flat())].map((option) => (
          <option key={option} value={option}>
            {option}
          </option>
        ))}
      </select>
    );
  if (control === 'choices') {
    const chosen = tickedIn(field, text);
    return (
      <fieldset aria-labelledby={`${id}-label`} disabled={readOnly}>
        {options.map((option) => (
          <label key={option}>
            <input
              type="checkbox"
              aria-invalid={common['aria-invalid']}
              checked={chosen.includes(option)}
              onChange={() => onText(toggled(field, text, option))}
            />
            {option}
          </label>
        ))}
        {text === '' && fallback && <p class="hint">{fallback}</p>}
      </fieldset>
    );
  }
  return (
    <div class="with-button">
      <TextBox
        {...{ text, onText }}
        kind={BOXES[control] ?? 'line'}
        attributes={{ ...common, readOnly, placeholder: fallback ?? HINTS[control] }}
      />
      {control === 'path' && !readOnly && <Picker label={field.label} cwd={cwd} onPick={onText} />}
    </div>
  );
}

function Picker({ label, cwd, onPick }: { label: string; cwd: string; onPick(path: string): void }): VNode {
  const [isOpen, setOpen] = useState(false);
  const pick = (path: string): void => {
    setOpen(false);
    onPick(pathFromCwd(path, cwd));
  };
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        Browse…
      </button>
      {isOpen && (
        <Dialog title={`Choose ${label}`} onClose={() => setOpen(false)}>
          <FileBrowser folder={cwd} files="all" onPick={pick} />
        </Dialog>
      )}
    </>
  );
}
