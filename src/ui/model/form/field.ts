import type { InputShape } from '../../../program/index.ts';
import { RunError } from '../../../values/errors.ts';
import { convertInput } from '../../../values/input.ts';

/** `toggle` holds `true` or `false`, `choices` a JSON list, `list` either that or `a,b,c`. */
export type Control = 'text' | 'secret' | 'number' | 'path' | 'toggle' | 'choice' | 'choices' | 'list' | 'json';

/** An input as a form shows it. Plain data that holds no secret. */
export interface InputField {
  name: string;
  label: string;
  description?: string;
  control: Control;
  /** For `choice` and `choices`. */
  options: string[];
  shape: InputShape;
  secret: boolean;
  readOnly: boolean;
  /** It is shown, but may hold a secret. */
  isNeverStored?: true;
  /** It has no default, command or given value, and is not optional. */
  required: boolean;
  /** The text that the control starts with. */
  initial: string;
  /** What an empty control stands for: `default: 8080`, `from --var`, `optional`. */
  fallback?: string;
  /** For `choices`: the text of a default that `initial` does not hold, which is ticked while the control is empty. */
  preset?: string;
}

/** The controls' texts by field name. A missing one is the field's `initial`. */
export type FormValues = Record<string, string | undefined>;

export const textOf = (field: InputField, values: FormValues): string =>
  (Object.hasOwn(values, field.name) && !field.readOnly ? values[field.name] : undefined) ?? field.initial;

/** What is wrong with a control's text, in the words that a run would use. Never shows a secret. */
export function problemWith({ shape, secret, required }: InputField, text: string): string | undefined {
  if (text === '') return required ? 'needs a value' : undefined;
  try {
    convertInput({ ...shape, secret }, text);
    return undefined;
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    return error.message.replace(/^the value(?: |\.|(?=\[))/, '') + (error.help ? `; ${error.help}` : '');
  }
}

/** The items of a `choices` control's text. */
function chosenIn(text: string): string[] {
  try {
    return (convertInput({ type: 'list' }, text) as unknown[]).map(String);
  } catch {
    return [];
  }
}

/** What a `choices` control with this text shows as ticked. */
export const tickedIn = ({ preset = '' }: InputField, text: string): string[] => chosenIn(text || preset);

/** That text with one option ticked, or unticked. */
export function toggled(field: InputField, text: string, option: string | undefined): string {
  const ticked = tickedIn(field, text);
  return JSON.stringify(field.options.filter((each) => ticked.includes(each) !== (each === option)));
}
