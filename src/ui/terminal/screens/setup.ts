import { resolve } from 'node:path';
import type { Entry } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { chooseEntry } from '../../../runtime/engine/start/entry.ts';
import type { FormValues, InputField } from '../../model/field.ts';
import { formFields } from '../../model/form.ts';
import type { ViewRequest } from '../../model/request.ts';
import { type OpenedScenario, openScenario, type ScenarioChoice } from '../../model/scenario.ts';
import { Closable } from '../closable.ts';
import { choiceField, FieldEditor } from '../editors/field.ts';
import type { Key } from '../keys.ts';

const DIAGNOSTICS_PAGE = 5;

/** The form: entry point, environment, inputs and the dry-run switch. */
export class Setup extends Closable<'run' | 'another' | 'quit'> {
  readonly kind = 'setup';
  entry: Entry | undefined;
  /** The entry point and the environment, where there is a choice. */
  choosers: FieldEditor[] = [];
  inputs: FieldEditor[] = [];
  readonly dryRun: FieldEditor;
  at = 0;
  /** How far the diagnostics are scrolled. The view keeps it within them. */
  scrolled = 0;
  notice: string | undefined;
  /** What was typed outlasts a change of entry point or environment. */
  readonly #typed: FormValues = Object.create(null);

  private constructor(
    private readonly choice: ScenarioChoice,
    public scenario: OpenedScenario,
    isDry: boolean,
  ) {
    super();
    const description = 'Show what would run; connect to nothing and change nothing.';
    const toggle = { control: 'toggle', shape: { type: 'boolean' }, description } as const;
    this.dryRun = new FieldEditor(choiceField('Dry run', ['true', 'false'], String(isDry), toggle));
    this.#build();
  }

  /** The command line's entry point, environment and inputs belong to the file that it names, if it names one. */
  static async open({ choice: asked, parsed }: ViewRequest, file: string): Promise<Setup> {
    const choice =
      asked.file === undefined || resolve(asked.file) === resolve(file)
        ? { ...asked, file }
        : { file, inventories: asked.inventories, vault: asked.vault, flags: asked.flags };
    const scenario = await openScenario(choice);
    // A misspelt entry point must not turn into another.
    if (scenario.program && choice.entry) chooseEntry(scenario.program, choice.entry);
    return new Setup(choice, scenario, 'dry-run' in parsed.flags);
  }

  get editors(): FieldEditor[] {
    return [...this.choosers, ...this.inputs, ...(this.entry ? [this.dryRun] : [])];
  }

  get focused(): FieldEditor | undefined {
    return this.editors[this.at];
  }

  get isDry(): boolean {
    return this.dryRun.text === 'true';
  }

  get form(): { fields: InputField[]; values: FormValues } {
    return { fields: this.inputs.map(({ field }) => field), values: this.#typed };
  }

  async press(key: Key): Promise<void> {
    const { focused } = this;
    this.notice = undefined;
    const move = (by: number): void => {
      if (focused) focused.isTouched = true;
      this.at = (this.at + by + this.editors.length) % Math.max(1, this.editors.length);
    };
    const actions = new Map<string, () => unknown>([
      ...['tab', 'down'].map((name) => [name, () => move(1)] as const),
      ...['shift+tab', 'up'].map((name) => [name, () => move(-1)] as const),
      ['pagedown', () => this.#scroll(DIAGNOSTICS_PAGE)],
      ['pageup', () => this.#scroll(-DIAGNOSTICS_PAGE)],
      ['ctrl+d', () => this.dryRun.press({ name: ' ' })],
      ['ctrl+r', () => this.reload()],
      ['ctrl+o', () => this.close('another')],
      ['escape', () => this.close('quit')],
      ['enter', () => this.validate() && this.close('run')],
    ]);
    const action = focused?.picker ? undefined : actions.get(key.name);
    if (action) await action();
    else if (focused) await this.#edit(focused, key);
  }

  /** Whether it can run. If not, the first field at fault gets the cursor. */
  validate(): boolean {
    for (const editor of this.editors) editor.isTouched = true;
    const faulty = this.editors.findIndex(({ problem }) => problem);
    if (faulty >= 0) this.at = faulty;
    return this.entry !== undefined && faulty < 0;
  }

  async reload(): Promise<void> {
    this.scenario = await openScenario(this.choice);
    this.#build();
  }

  async #edit(editor: FieldEditor, key: Key): Promise<void> {
    const before = editor.text;
    await editor.press(key);
    const { text, field } = editor;
    if (text === before || editor === this.dryRun) return;
    if (this.inputs.includes(editor)) this.#typed[field.name] = text;
    else if (field.name === '#entry') {
      this.choice.entry = text || undefined;
      this.#build();
    } else {
      this.choice.environment = text || undefined;
      await this.reload();
    }
  }

  #scroll(rows: number): void {
    this.scrolled = Math.max(0, this.scrolled + rows);
  }

  #build(): void {
    const { scenario, choice } = this;
    const { program, environments } = scenario;
    const entries = program?.entries ?? [];
    const focus = this.focused?.field.name;
    const named = entries.find(({ name = '' }) => canonicalName(name) === canonicalName(choice.entry ?? ''));
    // An entry point that has gone from the file leaves none, so that "run again" cannot start another.
    this.entry = named ?? (choice.entry ? undefined : entries[0]);
    choice.entry = this.entry ? this.entry.name : choice.entry;
    const chooser = (name: string, label: string, options: string[], text: string, about: object): FieldEditor =>
      new FieldEditor(choiceField(label, options, '', { name, required: !options.includes(''), ...about }), text);
    const entryNames = entries.map(({ name = '' }) => name);
    this.choosers = [
      entries.length > Number(this.entry !== undefined) &&
        chooser('#entry', 'Entry point', entryNames, this.entry?.name ?? '', {
          fallback: 'main steps',
          description: this.entry?.description,
        }),
      (environments.length > 0 || choice.environment !== undefined) &&
        chooser('#environment', 'Environment', ['', ...environments], choice.environment ?? '', {}),
    ].filter((editor) => editor !== false);
    this.inputs = (this.entry ? formFields(scenario, this.entry) : []).map(
      (field) => new FieldEditor(field, this.#typed[field.name]),
    );
    this.at = Math.max(
      0,
      this.editors.findIndex(({ field }) => (focus ? field.name === focus : !field.readOnly)),
    );
  }
}
