import { useEffect, useRef, useState } from 'preact/hooks';
import type { FormValues } from '../../model/form/field.ts';
import type { ApiFault, Choice, ScenarioView, VariableGroup } from '../api.ts';
import { call } from './client.ts';

const TYPING_PAUSE_MS = 200;

export interface OpenScenario {
  view?: ScenarioView;
  /** The form's texts, for the fields that the scenario has now. */
  values: FormValues;
  variables?: { groups?: VariableGroup[]; fault?: ApiFault };
  /** What is being opened. */
  loading?: Choice;
  /** Another file. */
  open(choice: Choice): void;
  /** Another entry point, environment or inventory of the same file. */
  change(part: Partial<Choice>): void;
  /** Leaves the page's fault in place, as when a refused run may mean that the files have changed. */
  readAgain(): void;
  setValue(name: string, text: string): void;
}

interface ShownForm {
  view?: ScenarioView;
  typed: FormValues;
}

/**
 * The scenario is read again whenever the window regains the focus, since it may have been edited meanwhile.
 * `onFault` is called with nothing once the form or the files have changed, and an earlier fault may no longer hold.
 */
export function useScenario(first: Choice | undefined, onFault: (fault?: ApiFault) => void): OpenScenario {
  const [{ view, typed }, setForm] = useState<ShownForm>({ typed: {} });
  const [variables, setVariables] = useState<OpenScenario['variables']>();
  const [loading, setLoading] = useState(first);
  const reading = useRef<{ count: number; pending?: Choice; shown?: Choice; revision?: string }>({ count: 0 }).current;

  async function read(choice: Choice & { isNew?: boolean }, keepsFault = false): Promise<void> {
    const count = ++reading.count;
    reading.pending = choice;
    const next = await call('scenario', { ...choice, wantsEntryFault: true }).catch((fault: ApiFault) => ({ fault }));
    if (count !== reading.count) return;
    reading.pending = undefined;
    setLoading(undefined);
    if ('fault' in next) {
      reading.revision = undefined;
      return onFault(next.fault);
    }
    if (next.revision !== reading.revision && !keepsFault) onFault(undefined);
    reading.revision = next.revision;
    // Named from now on, so that an edit of the file cannot make it another.
    reading.shown = { ...next.choice, entry: next.runnable ? (next.choice.entry ?? '') : choice.entry };
    setForm((old) => ({ view: next, typed: carriedOver(old, next) }));
  }

  function readAgain(keepsFault: boolean): void {
    const choice = reading.pending ?? reading.shown ?? first;
    if (choice) read(choice, keepsFault);
  }

  function open(choice: Choice & { isNew?: boolean }): void {
    onFault(undefined);
    setLoading(choice);
    setVariables(undefined);
    read(choice);
  }

  useEffect(() => {
    const onFocus = (): void => readAgain(false);
    onFocus();
    addEventListener('focus', onFocus);
    return () => removeEventListener('focus', onFocus);
  }, []);

  const names = fieldNames(view);
  const values = Object.fromEntries(Object.entries(typed).filter(([name]) => names.includes(name)));
  useEffect(() => {
    if (!view?.runnable) return;
    let isCurrent = true;
    const inspect = (): unknown =>
      call('variables', { ...view.choice, values }).then(
        (groups) => isCurrent && setVariables({ groups }),
        (fault) => isCurrent && setVariables({ fault }),
      );
    const timer = setTimeout(inspect, TYPING_PAUSE_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [view, typed]);

  return {
    view,
    values,
    variables,
    loading,
    open: (choice) => open({ ...choice, isNew: true }),
    change(part) {
      const choice = reading.pending ?? reading.shown;
      if (choice) open({ ...choice, ...part, isNew: undefined });
    },
    readAgain: () => readAgain(true),
    setValue(name, text) {
      onFault(undefined);
      setForm((old) => ({ ...old, typed: { ...old.typed, [name]: text } }));
    },
  };
}

const fieldNames = (view: ScenarioView | undefined): string[] => view?.runnable?.fields.map(({ name }) => name) ?? [];

/** Within one file and environment a field keeps its text, and only one that appears takes what was remembered. */
function carriedOver({ view, typed }: ShownForm, next: ScenarioView): FormValues {
  const remembered = next.runnable?.remembered ?? {};
  if (view?.choice.file !== next.choice.file || view.choice.environment !== next.choice.environment) return remembered;
  const shown = fieldNames(view);
  return { ...Object.fromEntries(Object.entries(remembered).filter(([name]) => !shown.includes(name))), ...typed };
}
