import { dirname, resolve } from 'node:path';
import { expandHome } from '../../../files/home.ts';
import { isFolder } from '../../../files/is-folder.ts';
import { type InputField, problemWith, toggled } from '../../model/form/field.ts';
import type { Key } from '../keys.ts';
import { shortPath } from '../text.ts';
import { Browser } from './browser.ts';
import { editLine } from './line.ts';

/** One control of a form or a question. */
export class FieldEditor {
  text: string;
  behind = 0;
  /** Among the options of a `choices` control. */
  option = 0;
  /** A missing value is pointed out only once the operator has had the chance to give it. */
  isTouched = false;
  /** While it is open, it takes the keys and the screen. */
  picker: Browser | undefined;

  constructor(
    public field: InputField,
    text = field.initial,
  ) {
    this.text = field.readOnly ? field.initial : text;
  }

  get problem(): string | undefined {
    return problemWith(this.field, this.text);
  }

  get shownProblem(): string | undefined {
    return this.isTouched || this.text !== '' ? this.problem : undefined;
  }

  /** What can be chosen. A field that starts empty and may stay so can be emptied again. */
  get options(): string[] {
    const { control, options, required, initial } = this.field;
    return control === 'choice' && !required && initial === '' ? [...new Set(['', ...options])] : options;
  }

  async press(key: Key): Promise<void> {
    const { control, readOnly } = this.field;
    if (this.picker) await this.picker.press(key);
    else if (readOnly) return;
    else if (control === 'toggle' || control === 'choice') this.#choose(key);
    else if (control === 'choices') this.#tick(key);
    else if (control === 'path' && key.name === 'ctrl+b') await this.#browse();
    else Object.assign(this, editLine({ text: this.text, behind: this.behind }, key));
  }

  #choose({ name, text }: Key): void {
    const { options } = this;
    const at = options.indexOf(this.text);
    const following = [...options.slice(at + 1), ...options.slice(0, at + 1)];
    const starts = (option: string): boolean =>
      optionName(this.field, option).toLowerCase().startsWith(name.toLowerCase());
    if (name === 'left') this.text = options.at(Math.max(at, 0) - 1) ?? this.text;
    else if (name === 'right' || name === ' ') this.text = following[0] ?? this.text;
    else if (text) this.text = following.find(starts) ?? this.text;
  }

  #tick({ name }: Key): void {
    const { options } = this;
    if (name === 'left' || name === 'right')
      this.option = (this.option + (name === 'left' ? options.length - 1 : 1)) % options.length;
    if (name !== ' ') return;
    this.text = toggled(this.field, this.text, options[this.option]);
  }

  async #browse(): Promise<void> {
    const path = resolve(expandHome(`${this.text || '.'}/`));
    this.picker = await Browser.open([path, dirname(path)].find(isFolder) ?? '.', 'all');
    void this.picker.closed.then((picked) => {
      this.picker = undefined;
      if (picked !== undefined) Object.assign(this, { text: shortPath(picked), behind: 0 });
    });
  }
}

export function optionName({ shape, fallback }: InputField, option: string): string {
  if (option === '') return `(${fallback ?? 'none'})`;
  return shape.type === 'boolean' ? (option === 'true' ? 'yes' : 'no') : option;
}

/** A control that is no input of the scenario. */
export const choiceField = (
  label: string,
  options: string[],
  initial: string,
  more: Partial<InputField> = {},
): InputField => ({
  name: `#${label}`,
  label,
  control: 'choice',
  options,
  shape: { type: 'string' },
  secret: false,
  readOnly: false,
  required: false,
  initial,
  ...more,
});
