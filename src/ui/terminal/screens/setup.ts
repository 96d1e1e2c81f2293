import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Entry } from '../../../program/index.ts';
import { canonicalName } from '../../../program/name.ts';
import { chooseEntry } from '../../../runtime/engine/start/entry.ts';
import { RunError } from '../../../values/errors.ts';
import type { FormValues, InputField } from '../../model/form/field.ts';
import { formFields } from '../../model/form/form.ts';
import type { ViewRequest } from '../../model/form/request.ts';
import { RUN_KINDS, type RunKind, takesInputs } from '../../model/launch/run-kind.ts';
import { kindOfFlags, offeredKinds } from '../../model/launch/run-wish.ts';
import type { NamedRun, StoppedRuns } from '../../model/resume/stopped-runs.ts';
import { type OpenedScenario, openScenario, type ScenarioChoice } from '../../model/scenario/scenario.ts';
import { type RunSubject, subjectOf } from '../../model/scenario/subject.ts';
import { BounceGuard } from '../bounce.ts';
import { Closable } from '../closable.ts';
import { choosersOf } from '../editors/choosers.ts';
import { choiceField, FieldEditor } from '../editors/field.ts';
import { InventoryEditors } from '../editors/inventory.ts';
import { showPresets } from '../editors/presets.ts';
import type { Key } from '../keys.ts';
import type { RunOrder } from '../launched.ts';
import { withHelp } from '../text.ts';

const DIAGNOSTICS_PAGE = 5;

/** The runs that only look, by the letter that starts each with Ctrl. */
const LOOKS: [letter: string, RunKind][] = [
  ['t', 'check'],
  ['p', 'preflight'],
  ['y', 'history'],
];

/** The form: entry point, environment, inventory, inputs and the dry-run switch. */
export class Setup extends Closable<RunOrder | 'stopped' | 'another' | 'quit'> {
  readonly kind = 'setup';
  /** Without `--dry-run`, which only sets the switch. */
  readonly request: ViewRequest;
  entry: Entry | undefined;
  /** The entry point and the environment, where there is a choice. */
  choosers: FieldEditor[] = [];
  inventory: InventoryEditors;
  inputs: FieldEditor[] = [];
  readonly dryRun: FieldEditor;
  /** The run of this entry point that can be resumed. */
  stopped: NamedRun | undefined;
  at = 0;
  /** How far the diagnostics are scrolled. The view keeps it within them. */
  scrolled = 0;
  notice: string | undefined;
  /** What was typed outlasts a change of entry point or environment. */
  readonly #typed: FormValues = Object.create(null);
  /** The fields as they were when the operator last started a run from here. */
  #seen: InputField[] = [];
  #seenHosts: OpenedScenario['inventory']['hosts'] = [];
  readonly #bounce = new BounceGuard();

  private constructor(
    { parsed }: ViewRequest,
    private readonly choice: ScenarioChoice,
    public scenario: OpenedScenario,
    readonly stoppedRuns: StoppedRuns,
  ) {
    super();
    const { 'dry-run': isDry, ...flags } = parsed.flags;
    this.request = { choice, parsed: { ...parsed, flags } };
    const description = 'Show what would run; connect to nothing and change nothing.';
    const toggle = { control: 'toggle', shape: { type: 'boolean' }, description } as const;
    this.dryRun = new FieldEditor(choiceField('Dry run', ['true', 'false'], String(isDry !== undefined), toggle));
    this.inventory = new InventoryEditors(scenario);
    this.#build();
  }

  /** The command line's entry point, environment and inputs belong to the file of `request`. */
  static async open(request: ViewRequest, file: string, stoppedRuns: StoppedRuns): Promise<Setup> {
    const { choice: asked } = request;
    const choice =
      asked.file === undefined || resolve(asked.file) === resolve(file)
        ? { ...asked, file }
        : { file, inventories: asked.inventories, vault: asked.vault, flags: asked.flags };
    const scenario = await openScenario(choice);
    // A misspelt entry point must not turn into another.
    if (scenario.program && choice.entry) chooseEntry(scenario.program, choice.entry);
    return new Setup(request, choice, scenario, stoppedRuns);
  }

  get offered(): RunKind[] {
    return offeredKinds(this.entry && this.scenario.program, this.request.parsed.flags);
  }

  /** What Enter starts. An undo is shown before it is made. */
  get mainKind(): RunKind {
    const asked = kindOfFlags(this.request.parsed.flags);
    return this.dryRun.text === 'true' ? 'dry-run' : (RUN_KINDS[asked].confirms ?? asked);
  }

  /** While the dry run is on, nothing connects. */
  get looks(): typeof LOOKS {
    const { offered, mainKind } = this;
    return mainKind === 'dry-run' ? [] : LOOKS.filter(([, kind]) => kind !== mainKind && offered.includes(kind));
  }

  /** Empty if the file has no dry run. */
  get switches(): FieldEditor[] {
    return this.offered.includes('dry-run') ? [this.dryRun] : [];
  }

  get editors(): FieldEditor[] {
    return [...this.choosers, ...this.inventory.editors, ...this.inputs, ...this.switches];
  }

  get focused(): FieldEditor | undefined {
    return this.editors[this.at];
  }

  get form(): { fields: InputField[]; values: FormValues } {
    return { fields: this.inputs.map(({ field }) => field), values: this.#typed };
  }

  get subject(): RunSubject {
    return subjectOf(this.scenario, this.entry?.name);
  }

  /** The labels of the inputs whose default has changed since the form was last seen, and the hosts if they have. */
  get unseenChanges(): string[] {
    const isSeen = ({ name, initial, fallback }: InputField): boolean =>
      this.#seen.some((seen) => seen.name === name && seen.initial === initial && seen.fallback === fallback);
    const labels = this.inputs.flatMap(({ field }) => (this.#typed[field.name] || isSeen(field) ? [] : field.label));
    return isDeepStrictEqual(this.#seenHosts, this.scenario.inventory.hosts) ? labels : ['the hosts', ...labels];
  }

  findStopped(): void {
    this.stopped = this.entry && this.stoppedRuns.find(this.subject);
  }

  async press(key: Key): Promise<void> {
    const { focused } = this;
    if (this.#bounce.swallows(key)) return;
    this.notice = undefined;
    const actions = new Map<string, () => unknown>([
      ...['tab', 'down'].map((name) => [name, () => this.#move(1)] as const),
      ...['shift+tab', 'up'].map((name) => [name, () => this.#move(-1)] as const),
      ...this.looks.map(([letter, kind]) => [`ctrl+${letter}`, () => this.#leave({ kind })] as const),
      ['pagedown', () => this.#scroll(DIAGNOSTICS_PAGE)],
      ['pageup', () => this.#scroll(-DIAGNOSTICS_PAGE)],
      ['ctrl+d', () => this.switches[0]?.press({ name: ' ' })],
      ['ctrl+r', () => this.reload()],
      ['ctrl+s', () => this.stopped && this.#leave('stopped')],
      ['ctrl+o', () => this.close('another')],
      ['escape', () => this.close('quit')],
      ['enter', () => this.#leave({ kind: this.mainKind })],
    ]);
    const action = focused?.picker ? undefined : actions.get(key.name);
    if (action) await action();
    else if (focused) await this.#edit(focused, key);
    await showPresets(this);
  }

  /** Whether it can run. If not, the first field at fault gets the cursor. A resumed run has its earlier inputs. */
  validate({ kind, resumption }: RunOrder): boolean {
    const needsAll = takesInputs(kind) && !resumption?.resume;
    const checked = this.editors.filter(({ text }) => needsAll || text !== '');
    for (const editor of checked) editor.isTouched = true;
    const faulty = checked.find(({ problem }) => problem);
    if (faulty) this.at = this.editors.indexOf(faulty);
    return this.entry !== undefined && !faulty;
  }

  /** False if the file could not be read again, and the notice says why. */
  async reload(): Promise<boolean> {
    if (this.inventory.isUnread) Object.assign(this.choice, this.inventory.choice);
    try {
      this.scenario = await openScenario(this.choice);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      this.notice = withHelp(error);
      return false;
    }
    this.#build();
    return true;
  }

  /** Nothing starts on hosts that the form has not shown. */
  async #leave(next: RunOrder | 'stopped'): Promise<void> {
    this.#seen = this.form.fields;
    this.#seenHosts = this.scenario.inventory.hosts;
    if (this.inventory.isUnread) await this.#readInventory();
    else if (next === 'stopped' || this.validate(next)) this.close(next);
  }

  async #readInventory(): Promise<void> {
    await this.reload();
    this.#bounce.arm();
  }

  async #move(by: number): Promise<void> {
    if (this.focused) this.focused.isTouched = true;
    if (this.inventory.isUnread) await this.reload();
    this.at = (this.at + by + this.editors.length) % Math.max(1, this.editors.length);
  }

  async #edit(editor: FieldEditor, key: Key): Promise<void> {
    const { text: before, picker } = editor;
    await editor.press(key);
    const { text, field } = editor;
    if (text === before || editor === this.dryRun) return;
    if (this.inputs.includes(editor)) this.#typed[field.name] = text;
    else if (field.name === '#entry') {
      this.choice.entry = text || undefined;
      this.#build();
    } else if (field.name === '#environment') {
      this.choice.environment = text || undefined;
      await this.reload();
    } else if (picker) await this.#readInventory();
  }

  #scroll(rows: number): void {
    this.scrolled = Math.max(0, this.scrolled + rows);
  }

  #build(): void {
    const { scenario, choice } = this;
    const entries = scenario.program?.entries ?? [];
    const focus = this.focused?.field.name;
    const named = entries.find(({ name = '' }) => canonicalName(name) === canonicalName(choice.entry ?? ''));
    // An entry point that has gone from the file leaves none, so that "run again" cannot start another.
    this.entry = named ?? (choice.entry ? undefined : entries[0]);
    if (scenario.program && choice.entry && !named)
      this.notice = `The file no longer has the entry point ${choice.entry}. Choose another.`;
    choice.entry = this.entry ? this.entry.name : choice.entry;
    this.choosers = choosersOf(scenario, this.entry);
    this.inventory = new InventoryEditors(scenario);
    this.inputs = (this.entry ? formFields(scenario, this.entry) : []).map(
      (field) => new FieldEditor(field, this.#typed[field.name]),
    );
    this.findStopped();
    this.at = Math.max(
      0,
      this.editors.findIndex(({ field }) => (focus ? field.name === focus : !field.readOnly)),
    );
  }
}
