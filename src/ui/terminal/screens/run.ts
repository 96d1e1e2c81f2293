import type { Prompt, RunController } from '../../model/controller.ts';
import { type TreeRow, treeRows } from '../../model/tree.ts';
import { Closable } from '../closable.ts';
import { choiceField, FieldEditor } from '../editors/field.ts';
import type { Key } from '../keys.ts';
import type { Launched, Resumption } from '../launched.ts';
import { OutputPane } from './output.ts';
import type { Setup } from './setup.ts';

const WAYS_ON = new Map<string, 'again' | 'edit' | 'another' | 'quit'>([
  ['r', 'again'],
  ['e', 'edit'],
  ['n', 'another'],
  ['q', 'quit'],
  ['escape', 'quit'],
]);

/** A run, while it goes on and after. */
export class RunScreen extends Closable<'edit' | 'again' | 'another' | 'quit' | Resumption> {
  readonly kind = 'run';
  readonly controller: RunController;
  readonly output: OutputPane;
  notice: string | undefined;
  /** The key of a step; with none, the whole run is selected. */
  #selected: string | undefined;
  #tree = { revision: -1, rows: [] as TreeRow[] };
  #question: { prompt: Prompt; editor: FieldEditor } | undefined;

  constructor(
    readonly launched: Launched,
    readonly setup: Setup,
  ) {
    super();
    this.controller = launched.controller;
    this.output = new OutputPane(launched.controller, launched.isVerbose);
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

  async press(key: Key): Promise<void> {
    const { question, at, rows } = this;
    if (key.name !== 'up' && key.name !== 'down') this.notice = undefined;
    if (question?.editor.picker) await question.editor.press(key);
    else if (key.name === 'up' || key.name === 'down')
      this.#select(Math.min(at + (key.name === 'up' ? -1 : 1), rows.length - 1));
    else if (key.name === 'pageup' || key.name === 'pagedown' || !question) this.#command(key);
    else if (key.name !== 'enter') await question.editor.press(key);
    else if (question.editor.problem) question.editor.isTouched = true;
    else this.controller.answer(question.prompt.id, question.editor.text);
  }

  #command({ name }: Key): void {
    const { at, rows } = this;
    this.output.press(name);
    if (name === 'left')
      this.#select(rows.findLastIndex(({ depth }, index) => index < at && depth < (rows[at]?.depth ?? 0)));
    if (name === 'f') this.#select(this.#nextFailure());
    if (this.isLive) return;
    const next = WAYS_ON.get(name);
    if (next) this.close(next);
    else if (name === 's' || name === 'S') this.#resume(name === 'S');
  }

  #resume(fromSelected: boolean): void {
    const { resume } = this.controller.state.result ?? {};
    const from = fromSelected ? this.rows[this.at]?.id : undefined;
    if (!resume) return;
    if (from !== undefined || !(fromSelected || resume.needsFrom)) this.close({ resume: true, from });
    else {
      const reason = resume.needsFrom ? 'A cleanup has run, and may have undone earlier steps. ' : '';
      this.notice = `${reason}Choose the step to start from with ↑↓, then press S.`;
      if (this.at < 0) this.#select(this.#nextFailure());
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
