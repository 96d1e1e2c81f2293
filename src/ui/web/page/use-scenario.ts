import { useEffect, useRef, useState } from 'preact/hooks';
import type { FormValues } from '../../model/field.ts';
import { type ApiFault, type Choice, isSameChoice, type ScenarioView, type VariableGroup } from '../api.ts';
import { call } from './client.ts';

const TYPING_PAUSE_MS = 200;

export interface OpenScenario {
  view?: ScenarioView;
  /** The form's texts, for the fields that the scenario has now. */
  values: FormValues;
  variables?: VariableGroup[];
  /** What is being opened. */
  loading?: Choice;
  open(choice: Choice): void;
  setValue(name: string, text: string): void;
}

/** The scenario is read again whenever the window regains the focus, since it may have been edited meanwhile. */
export function useScenario(first: Choice | undefined, onFault: (fault?: ApiFault) => void): OpenScenario {
  const [{ view, typed }, setState] = useState<{ view?: ScenarioView; typed: FormValues }>({ typed: {} });
  const [variables, setVariables] = useState<VariableGroup[]>();
  const [loading, setLoading] = useState(first);
  const latest = useRef<Choice | undefined>(undefined);

  function read(choice: Choice): void {
    latest.current = choice;
    const show = (next: ScenarioView): void =>
      setState((old) => {
        const isSame = isSameChoice(next.choice, old.view?.choice);
        return { view: next, typed: { ...next.runnable?.remembered, ...(isSame && old.typed) } };
      });
    call('scenario', choice)
      .then((next) => latest.current === choice && show(next), onFault)
      .finally(() => latest.current === choice && setLoading(undefined));
  }

  useEffect(() => {
    const again = (): void => latest.current && read({ ...latest.current });
    if (first) read(first);
    addEventListener('focus', again);
    return () => removeEventListener('focus', again);
  }, []);

  const names = view?.runnable?.fields.map(({ name }) => name) ?? [];
  const values = Object.fromEntries(Object.entries(typed).filter(([name]) => names.includes(name)));
  useEffect(() => {
    if (!view?.runnable) return;
    let isCurrent = true;
    const inspect = (): unknown =>
      call('variables', { ...view.choice, values }).then((groups) => isCurrent && setVariables(groups), onFault);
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
    open(choice) {
      onFault(undefined);
      setLoading(choice);
      setVariables(undefined);
      read(choice);
    },
    setValue: (name, text) => setState((old) => ({ ...old, typed: { ...old.typed, [name]: text } })),
  };
}
