import type { Program } from '../../../program/index.ts';
import type { RunEvent, RunResult } from '../../../runtime/events.ts';
import type { RunFinding } from '../../../runtime/findings.ts';
import type { Question, RunOptions } from '../../../runtime/options.ts';
import { Recorder } from '../../../runtime/report/recorder.ts';
import { runProgram } from '../../../runtime/run.ts';
import { RunError } from '../../../values/errors.ts';
import type { InputField } from '../form/field.ts';
import { fieldOf } from '../form/form.ts';
import { RunLog } from './run-log.ts';
import { applyEvent, newRunState, noteChosenHosts, noteRollback, type RunState } from './run-state.ts';
import { THE_OPERATOR } from './step-status.ts';

/** A question that waits for `answer`. It holds no secret. One to confirm is answered `yes` or `no`. */
export type Prompt = {
  id: number;
  /** The host and the loop's item that a `prompt` step asks for. */
  where?: string;
} & ({ field: InputField; problem?: string } | { confirm: string });

/** All that a view reads of a run, be it this process's or one that was stored. */
export type WatchedRun = Pick<RunController, 'state' | 'log' | 'found' | 'prompt' | 'stopping'> & {
  recorder: Pick<Recorder, 'report'>;
};

type StopReason = NodeJS.Signals | typeof THE_OPERATOR;

/** One run, as a view needs it. It starts at once. */
export class RunController {
  readonly state: RunState;
  readonly log = new RunLog();
  readonly recorder: Recorder;
  readonly found: RunFinding[] = [];
  readonly done: Promise<RunResult>;
  prompt: Prompt | undefined;
  /** `cancelled` runs the cleanup, and `abandoned` has given that up too. */
  stopping: 'cancelled' | 'abandoned' | undefined;

  readonly #stop = new AbortController();
  readonly #abandon = new AbortController();
  readonly #watchers = new Set<() => void>();
  #reply: ((answer: string) => void) | undefined;
  #asked = 0;

  /** `options.listener` hears every event too. */
  constructor(program: Program, options: Omit<RunOptions, 'ask' | 'signal' | 'abandon'>) {
    this.state = newRunState(Date.now(), options.dryRun);
    this.recorder = new Recorder(program.name, program.product);
    this.done = runProgram(program, {
      ...options,
      listener: (event) => {
        this.#record(event);
        return options.listener?.(event);
      },
      onFinding: (finding) => this.found.push(finding),
      hostsChosen: (key, hosts) => {
        noteChosenHosts(this.state, key, hosts);
        this.#changed();
      },
      stepsRolledBack: (outcomes) => {
        noteRollback(this.state, outcomes);
        this.#changed();
      },
      ask: (question, signal) => this.#ask(question, signal ?? this.#abandon.signal),
      signal: this.#stop.signal,
      abandon: this.#abandon.signal,
    });
  }

  /** Calls `watcher` after every change, so a view should throttle its drawing. Gives the way to stop. */
  watch(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  /** Stops the steps and runs the cleanup. */
  cancel(reason: StopReason = THE_OPERATOR): void {
    if (this.state.result) return;
    this.stopping ??= 'cancelled';
    this.#stop.abort(reason);
    this.#changed();
  }

  abandon(reason: StopReason = THE_OPERATOR): void {
    if (this.state.result) return;
    this.stopping = 'abandoned';
    this.cancel(reason);
    this.#abandon.abort(reason);
  }

  /** False when that question is no longer open. */
  answer(id: number, text: string): boolean {
    if (this.prompt?.id !== id) return false;
    this.#reply?.(text);
    return true;
  }

  #record(event: RunEvent): void {
    const now = Date.now();
    applyEvent(this.state, event, now);
    this.log.record(event, now);
    this.recorder.record(event);
    this.#changed();
  }

  async #ask(question: Question, signal: AbortSignal): Promise<string> {
    let giveUp = (): void => {};
    try {
      return await new Promise<string>((resolve, reject) => {
        giveUp = () => reject(new RunError(whyUnanswered(signal)));
        if (signal.aborted) return giveUp();
        signal.addEventListener('abort', giveUp);
        this.#reply = resolve;
        this.prompt = { ...promptOf(question, ++this.#asked), where: this.#whereAsked(question) };
        this.#changed();
      });
    } finally {
      signal.removeEventListener('abort', giveUp);
      this.prompt = undefined;
      this.#changed();
    }
  }

  #whereAsked(question: Question): string | undefined {
    const node = question.about === 'input' ? this.state.steps.get(question.askedBy?.key ?? '') : undefined;
    return [node?.host, node?.item].filter(Boolean).join(' · ') || undefined;
  }

  #changed(): void {
    for (const watcher of this.#watchers) watcher();
  }
}

/** A cancel is worded as the engine words it for any step that it cuts off. */
const whyUnanswered = ({ reason }: AbortSignal): string =>
  typeof reason === 'string' ? `interrupted by ${reason}` : 'the question was not answered';

function promptOf(question: Question, id: number): Prompt {
  if (question.about === 'confirm') return { id, confirm: question.text };
  if (question.about !== 'input') {
    const written = question.text.replace(/:\s*$/, '');
    const field = fieldOf({ name: 'answer', written, type: 'string', secret: question.about === 'secret' });
    return { id, field: { ...field, required: false } };
  }
  const { input, fallback, problem } = question;
  const field = fieldOf({ ...input, default: undefined, readOnly: false });
  if (fallback === undefined) return { id, field, problem };
  const shown = input.secret ? 'has a default' : `default: ${fallback}`;
  return {
    id,
    field: { ...field, required: false, fallback: shown, preset: input.secret ? undefined : fallback },
    problem,
  };
}
