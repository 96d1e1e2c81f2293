import { renameSync } from 'node:fs';
import type { Expr, Step } from '../../../program/index.ts';
import { UnknownValue } from '../../../values/context.ts';
import { describe } from '../../../values/describe.ts';
import { RunError, UsageError } from '../../../values/errors.ts';
import { systemReason } from '../../../values/system-reason.ts';
import type { Value } from '../../../values/value.ts';
import type { Frame } from '../../engine/frame.ts';
import { failed, type Outcome, skipped } from '../../engine/outcome.ts';
import type { Progress } from '../../engine/progress.ts';
import type { Run } from '../../engine/run-state.ts';
import type { GivenInput } from '../../options.ts';
import { type Ended, type Header, mapTable, restore, store } from '../records.ts';
import { isRepeatable } from '../sites.ts';
import { FIELDS } from '../withhold.ts';
import type { History } from './history.ts';
import { namesMadeBy } from './needs.ts';
import type { StepRecord } from './read.ts';

interface EarlierRun {
  path: string;
  header: Header;
  records: StepRecord[];
  history: History;
  askAgain: Set<string>;
  /** What the operator is told as the run starts. */
  notes: string[];
}

const FAILED_BEFORE = 'it failed in the earlier run';

/** A resumed run goes through every step again. For those in the past, this gives the answers that they had. */
export class Replay {
  readonly header: Header;
  readonly records: StepRecord[];
  readonly history: History;
  readonly #warned = new Set<Expr>();

  constructor(
    private readonly earlier: EarlierRun,
    private readonly run: Run,
  ) {
    this.header = earlier.header;
    this.records = earlier.records;
    this.history = earlier.history;
  }

  get inputs(): GivenInput[] {
    const stored = Object.entries(this.header.inputs);
    return stored.map(([name, value]) => ({ name, value: restore(value), origin: 'the earlier run' }));
  }

  announce(): void {
    for (const note of this.earlier.notes) this.run.log('info', note);
  }

  /** Of two processes that resume the same run, only one can rename its journal. */
  takeOver(path: string | undefined): void {
    if (!path) throw new UsageError('a run cannot be resumed while its journal cannot be written');
    try {
      renameSync(this.earlier.path, path);
    } catch (error) {
      const isGone = (error as NodeJS.ErrnoException).code === 'ENOENT';
      const cause = isGone ? 'another process has just resumed it' : systemReason(error);
      throw new UsageError(`cannot take over the run of ${this.header.began}: ${cause}`);
    }
  }

  drawn(key: string, frame: Frame): Value {
    const stored = this.history.drawn.get(key);
    if (stored !== undefined) return restore(stored);
    if (!this.history.drawn.has(key) || frame.past) return undefined;
    throw new RunError(
      'the earlier run generated a secret here, which was not stored',
      'give its value if it is an input, or run from the start, without --resume',
    );
  }

  seen(key: string, expr: Expr, frame: Frame, compute: () => Value): { value: Value } | undefined {
    const stored = this.history.seen.get(key);
    if (stored === undefined) return undefined;
    if (frame.past || typeof stored === 'boolean') return { value: restore(stored) };
    // The operator may have mended the file that made this very step fail.
    if (this.history.ended.get(frame.parent?.key ?? '')?.status === 'failed') return undefined;
    if (!this.#warned.has(expr) && JSON.stringify(stored) !== storedText(compute)) {
      this.#warned.add(expr);
      this.run.log('warn', `\`${describe(expr)}\` has changed since the earlier run, whose value is kept`);
    }
    return { value: restore(stored) };
  }

  /** Only a step in the past can do without a value that was not stored. */
  explain(error: unknown, frame: Frame): unknown {
    if (!(error instanceof UnknownValue) || frame.past || this.run.options.dryRun) return error;
    return new RunError(
      `the earlier run left no value of ${error.variable}`,
      'resume with --from the step that gives it',
    );
  }

  /** Undefined for a step that is still to run. */
  replayStep(step: Step, frame: Frame, work: (frame: Frame) => Promise<Outcome>): Promise<Outcome> | undefined {
    const own = this.history.pastOf(step.id, frame.trail);
    const past = own ?? frame.past;
    if (!past) return undefined;
    const key = step.id + frame.trail;
    if (own === 'over' && !this.history.passed.has(key))
      this.run.journal.write({ type: 'passed', key, status: 'over' });
    return work({ ...frame, past }).then((outcome) => {
      if (past === 'over' && step.body.action !== 'environ') return { ...outcome, status: 'skipped', faults: [] };
      return outcome.status === 'planned' ? { ...outcome, status: 'ok' } : outcome;
    });
  }

  /** A timeout or a false `until` fails a step without any action in it saying so. */
  amend({ ref }: Progress, outcome: Outcome): Outcome {
    const passed = this.history.passed.get(ref.key);
    if (passed?.status !== 'failed') return outcome;
    const { faults } = outcome.faults.length > 0 ? outcome : failed(new RunError(FAILED_BEFORE), ref);
    return { ...outcome, status: 'failed', faults, record: { ...outcome.record, exit_code: passed.exitCode } };
  }

  /** Undefined for an action that is still to run. */
  replayAction(
    progress: Progress,
    frame: Frame,
    perform: () => Promise<Outcome>,
  ): Promise<Outcome> | Outcome | undefined {
    const { step } = progress;
    const key = step.id + frame.trail;
    const found = this.history.ended.get(key);
    const ended = found?.status === 'ok' || frame.past === 'done' ? found : undefined;
    if (!ended && !frame.past) return undefined;
    if (this.earlier.askAgain.has(key)) return perform();
    progress.past = ended ? 'done' : 'over';
    const isSteppedOver = !ended && frame.past === 'over';
    if (isSteppedOver && step.body.action === 'environ' && !frame.uncertain) return perform();
    if (isSteppedOver) for (const name of namesMadeBy(step)) frame.scope.assign(name, new UnknownValue(name));
    if (!ended) return skipped('it did not run');
    return isRepeatable(step) && ended.status === 'ok' ? perform() : outcomeOf(ended, progress, frame);
  }
}

function outcomeOf(ended: Ended, { ref }: Progress, { scope }: Frame): Outcome {
  const { status, changed, exitCode, statusCode, fields = {}, withheld = [], fault } = ended;
  const outputs = mapTable(ended.outputs ?? {}, restore);
  for (const [name, value] of Object.entries(outputs)) scope.assign(name, value);
  for (const name of withheld) if (name !== FIELDS) scope.assign(name, new UnknownValue(name));
  const codes = Object.entries({ exit_code: exitCode, status_code: statusCode }).filter(
    ([, code]) => code !== undefined,
  );
  const record = { ...mapTable(fields, restore), ...Object.fromEntries(codes), outputs };
  const faults = status === 'ok' ? [] : [{ message: FAILED_BEFORE, ...fault, exitCode, step: ref }];
  return { status, changed, record, faults };
}

function storedText(compute: () => Value): string | undefined {
  try {
    return JSON.stringify(store(compute()));
  } catch {
    return undefined;
  }
}
