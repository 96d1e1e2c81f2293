import type { ResumePreview } from '../../model/resume/resume-preview.ts';
import { offersHosts, type ResumeChoices, type Resumption } from '../../model/resume/resumption.ts';
import { someOf } from '../../model/some-of.ts';
import { choiceField, FieldEditor } from '../editors/field.ts';
import type { Key } from '../keys.ts';
import type { Setup } from './setup.ts';
import { outlookOf } from './wish.ts';

const ALL_HOSTS = 'all hosts';

/** Where and on which hosts a stopped run is to go on, and what would then run. */
export class ResumePanel {
  /** Absent while a step has to be chosen. */
  preview: ResumePreview | undefined;
  #from: string | undefined;
  readonly #hosts: FieldEditor;

  constructor(
    readonly choices: ResumeChoices,
    private readonly setup: Setup,
  ) {
    const unfinished = `unfinished hosts: ${someOf(choices.unfinishedHosts)}`;
    const initial = choices.suggestsUnfinished ? unfinished : ALL_HOSTS;
    this.#hosts = new FieldEditor(choiceField('Hosts', [ALL_HOSTS, unfinished], initial));
  }

  /** Undefined where both choices would run the same. */
  get hosts(): FieldEditor | undefined {
    return offersHosts(this.choices, this.#from) ? this.#hosts : undefined;
  }

  /** Undefined while a step has to be chosen. */
  get resumption(): Resumption | undefined {
    const { hosts } = this;
    if (this.choices.needsFrom && this.#from === undefined) return undefined;
    return { resume: true, from: this.#from, unfinishedHosts: hosts !== undefined && hosts.text !== ALL_HOSTS };
  }

  /** With no step, it goes on where it stopped, as a playbook always does. */
  async startFrom(id: string | undefined): Promise<void> {
    this.#from = this.choices.steps.length > 0 ? id : undefined;
    await this.#foresee();
  }

  async press(key: Key): Promise<void> {
    await this.hosts?.press(key);
    await this.#foresee();
  }

  async #foresee(): Promise<void> {
    const { resumption } = this;
    this.preview = resumption && (await outlookOf(this.setup, resumption));
  }
}
