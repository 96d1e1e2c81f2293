import { followUpOf, type RunKind, runsSteps } from '../../model/launch/run-kind.ts';
import { resumeChoices } from '../../model/resume/resumption.ts';
import type { Prompt } from '../../model/run/controller.ts';
import { type TreeRow, treeRows } from '../../model/run/tree.ts';
import { BounceGuard } from '../bounce.ts';
import { Closable } from '../closable.ts';
import { choiceField, FieldEditor } from '../editors/field.ts';
import { findingLines } from '../findings/index.ts';
import type { Key } from '../keys.ts';
import type { DisplayedRun, RunOrder } from '../launched.ts';
import { FindingsPane } from './findings.ts';
import { OutputPane } from './output.ts';
import { ResumePanel } from './resume.ts';
import type { Setup } from './setup.ts';

const WAYS_OUT = new Map<string, 'edit' | 'another' | 'quit'>([
  ['e', 'edit'],
  ['n', 'another'],
  ['q', 'quit'],
  ['escape', 'quit'],
]);

/** What `r` starts after a run that cannot be repeated as it was. */
const AGAIN: Partial<Record<RunKind, RunKind>> = { apply: 'run', undo: 'history' };

/** A run, while it goes on and after. */
export class RunScreen extends Closable<RunOrder | 'edit' | 'another' | 'quit'> {
  readonly kind = 'run';
  readonly controller: DisplayedRun['controller'];
  readonly output: OutputPane;
  notice: string | undefined;
  /** While it is open, the selected step is the one to resume from. */
  resume: ResumePanel | undefined;
  /** The key of a step; with none, the whole run is selected. */
  #selected: string | undefined;
  #tree = { revision: -1, rows: [] as TreeRow[] };
  #question: { prompt: Prompt; editor: FieldEditor } | undefined;
  readonly #bounce = new BounceGuard();
  #ending: { findings?: FindingsPane; isShown: boolean } | undefined;

  constructor(
    readonly shown: DisplayedRun,
    readonly setup: Setup,
  ) {
    super();
    this.controller = shown.controller;
    this.output = new OutputPane(shown.controller, shown.isVerbose ?? false);
  }

  get isLive(): boolean {
    return this.controller.state.result === undefined;
  }

  get rows(): TreeRow[] {
    const { state } = this.controller;
    if (this.#tree.revision !== state.revision) this.#tree = { revision: state.revision, rows: treeRows(state) };
    return this.#tree.rows;
  }

  /** -1 for the whole run. */
  get at(): number {
    return this.rows.findIndex(({ key }) => key === this.#selected);
  }

  get question(): { prompt: Prompt; editor: FieldEditor } | undefined {
    const { prompt } = this.controller;
    if (prompt !== this.#question?.prompt) {
      // A key that was meant for something else must not trust a host.
      const field = prompt && ('field' in prompt ? prompt.field : choiceField('Answer', ['no', 'yes'], 'no'));
      this.#question = prompt && field && { prompt, editor: new FieldEditor(field) };
    }
    return this.#question;
  }

  /** The findings take the place of the steps at once, unless the steps are what the run was for. */
  get ending(): { findings?: FindingsPane; isShown: boolean } | undefined {
    const { result } = this.controller.state;
    if (!result || this.#ending) return this.#ending;
    const { kind } = this.shown;
    const lines = findingLines(this.shown);
    const isAboutSteps = (runsSteps(kind) || kind === 'dry-run') && !(result.status === 'refused' && result.preflight);
    this.#ending =
      lines.length > 0 ? { findings: new FindingsPane(lines), isShown: !isAboutSteps } : { isShown: false };
    return this.#ending;
  }

  /** The runs that a key starts, once this one has ended. An undo has two keys, so that one held down does not make it. */
  get nextRuns(): Map<string, RunKind> {
    const { result } = this.controller.state;
    if (!result) return new Map();
    const { kind } = this.shown;
    const { offered } = this.setup;
    const followUp = followUpOf(kind, result, offered);
    const keys = new Map<string, RunKind>();
    if (followUp) keys.set(followUp === 'apply' ? 'a' : 'U', followUp);
    if (kind === 'history' && offered.includes('undo-check')) keys.set('u', 'undo-check');
    return keys.set('r', AGAIN[kind] ?? kind);
  }

  get canResume(): boolean {
    return this.controller.state.result?.resume !== undefined;
  }

  async press(key: Key): Promise<void> {
    const { question, resume, ending } = this;
    const isMove = key.name === 'up' || key.name === 'down';
    this.notice = undefined;
    if (question?.editor.picker) await question.editor.press(key);
    else if (resume) await this.#chooseResumption(resume, key);
    else if (ending?.isShown) {
      ending.findings?.press(key);
      await this.#goOn(key);
    } else if (question && !isMove && key.name !== 'pageup' && key.name !== 'pagedown')
      await this.#reply(question, key);
    else {
      this.#look(key);
      if (ending) await this.#goOn(key);
    }
  }

  async #reply({ prompt, editor }: { prompt: Prompt; editor: FieldEditor }, key: Key): Promise<void> {
    if (this.#bounce.swallows(key)) return;
    if (key.name !== 'enter') await editor.press(key);
    else if (editor.problem) editor.isTouched = true;
    else if (this.controller.answer?.(prompt.id, editor.text)) this.#bounce.arm();
  }

  #look({ name }: Key): void {
    const { at, rows } = this;
    this.output.press(name);
    if (name === 'up' || name === 'down') this.#select(Math.min(at + (name === 'up' ? -1 : 1), rows.length - 1));
    if (name === 'left')
      this.#select(rows.findLastIndex(({ depth }, index) => index < at && depth < (rows[at]?.depth ?? 0)));
    if (name === 'f') this.#select(this.#nextFailure());
  }

  async #goOn({ name }: Key): Promise<void> {
    const { ending } = this;
    const [way, kind] = [WAYS_OUT.get(name), this.nextRuns.get(name)];
    if (way) this.close(way);
    else if (kind) this.close({ kind, shown: this.shown.preview });
    else if (name === 'tab' && ending?.findings) ending.isShown = !ending.isShown;
    else if (name === 's' || name === 'S') await this.#offerResumption(name === 'S');
  }

  async #offerResumption(fromSelected: boolean): Promise<void> {
    const choices = resumeChoices(this.controller.state);
    if (!choices || !this.ending) return;
    this.ending.isShown = false;
    // The line that says what will run must be about the file as it is now.
    await this.setup.reload();
    const needsStep = fromSelected || choices.needsFrom;
    if (!needsStep) this.#select(-1);
    else if (this.at < 0) this.#select(this.#nextFailure());
    const panel = new ResumePanel(choices, this.setup);
    await panel.startFrom(this.rows[this.at]?.id);
    this.resume = panel;
  }

  async #chooseResumption(panel: ResumePanel, key: Key): Promise<void> {
    const { resumption } = panel;
    const confirms = resumption && ['enter', 's', 'S'].includes(key.name);
    if (confirms || key.name === 'escape' || key.name === 'q') {
      this.resume = undefined;
      if (confirms) this.close({ kind: 'run', resumption });
    } else if (panel.hosts && ['left', 'right', ' '].includes(key.name)) await panel.press(key);
    else {
      const before = this.rows[this.at]?.id;
      this.#look(key);
      if (this.rows[this.at]?.id !== before) await panel.startFrom(this.rows[this.at]?.id);
    }
  }

  /** The steps where a failure began, in turn, and then the whole run again. */
  #nextFailure(): number {
    const { at } = this;
    return this.rows.findIndex(
      ({ key, node }, index) => index > at && node?.error && !node.allowed && (node.error.step?.key ?? key) === key,
    );
  }

  #select(index: number): void {
    this.#selected = this.rows[index]?.key;
    this.output.show(this.#selected);
  }
}
