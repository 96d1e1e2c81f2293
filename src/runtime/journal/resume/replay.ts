import type { Expr, Step } from '../../../program/index.ts';
import { UnknownValue } from '../../../values/context.ts';
import { describe } from '../../../values/describe.ts';
import { RunError } from '../../../values/errors.ts';
import type { GivenInput } from '../../../values/given-input.ts';
import type { Value } from '../../../values/value.ts';
import type { EarlierRun, ReplayedAction } from '../../engine/earlier-run.ts';
import type { Run } from '../../engine/frame.ts';
import type { GeneratorCall } from '../../engine/observer.ts';
import { failed, type Outcome, skipped } from '../../engine/outcome.ts';
import { type Replayed, type RunPosition, stepKey } from '../../engine/position.ts';
import type { StepRun } from '../../events.ts';
import type { Journal } from '../journal.ts';
import { type Ended, type Header, mapTable, restore, store } from '../records.ts';
import { generatorKey, isRepeatable, readingKey, type VaryingExpressions } from '../varying.ts';
import { FIELDS } from '../withhold.ts';
import type { History } from './history.ts';
import { namesMadeBy } from './needs.ts';

interface ReplaySource {
  header: Header;
  history: History;
  varying: VaryingExpressions;
  /** The keys of prompts whose secret answers were not stored, and are still needed. */
  askAgain: Set<string>;
  notes: string[];
  warnings: string[];
  recordIds: string[];
}

const FAILED_BEFORE = 'it failed in the earlier run';

/** Answers for an earlier run from its journal. */
export class Replay implements EarlierRun {
  readonly inputs: GivenInput[];
  readonly notes: string[];
  readonly warnings: string[];
  readonly recordIds: string[];
  readonly #history: History;
  readonly #warned = new Set<Expr>();

  constructor(
    private readonly source: ReplaySource,
    private readonly run: Pick<Run, 'log'>,
    private readonly journal: Journal | undefined,
  ) {
    const stored = Object.entries(source.header.inputs);
    this.inputs = stored.map(([name, value]) => ({ name, value: restore(value), origin: 'the earlier run' }));
    this.notes = source.notes;
    this.warnings = source.warnings;
    this.recordIds = source.recordIds;
    this.#history = source.history;
  }

  covers(stepId: string, keySuffix = ''): boolean {
    return this.#history.replayedAround(stepId, keySuffix) !== undefined;
  }

  hasWorkedOn(host: string): boolean {
    return this.#history.hostsBegun.has(host);
  }

  keys(): string[] {
    const { cutOff, ended, passed } = this.#history;
    return [...cutOff, ...[...ended.keys()].filter((key) => ended.get(key)?.status === 'ok'), ...passed.keys()];
  }

  replayStep(step: Step, position: RunPosition): Replayed | undefined {
    const key = stepKey(step, position);
    const replayed = this.#history.replayedAs(step.id, position.keySuffix);
    // If this run stops too, the next `--resume` must bypass the same steps without being told.
    if (replayed === 'bypassed' && !this.#history.passed.has(key))
      this.journal?.write({ type: 'passed', key, status: 'over' });
    return replayed;
  }

  replayAction(step: Step, position: RunPosition): ReplayedAction | undefined {
    const key = stepKey(step, position);
    const found = this.#history.ended.get(key);
    const ended = found?.status === 'ok' || position.replayed === 'done' ? found : undefined;
    if (!ended && !position.replayed) return undefined;
    if (this.source.askAgain.has(key)) return {};
    if (ended) {
      const isPerformedAgain = isRepeatable(step) && ended.status === 'ok' && !ended.outputs;
      return { shownAs: 'done', outcome: isPerformedAgain ? undefined : outcomeOf(ended, position) };
    }
    if (position.replayed === 'bypassed') {
      // Later commands need the env, whichever step the run starts from.
      if (step.body.action === 'environ' && !position.uncertain) return { shownAs: 'bypassed' };
      for (const name of namesMadeBy(step)) position.scope.assign(name, new UnknownValue(name));
    }
    return { shownAs: 'bypassed', outcome: skipped('it did not run') };
  }

  wasRetried(step: Step, position: RunPosition): boolean {
    return this.#history.retried.has(stepKey(step, position));
  }

  restoreFailure(step: StepRun, outcome: Outcome): Outcome {
    const passed = this.#history.passed.get(step.key);
    if (passed?.status !== 'failed') return outcome;
    const { faults } = outcome.faults.length > 0 ? outcome : failed(new RunError(FAILED_BEFORE), step);
    return { ...outcome, status: 'failed', faults, record: { ...outcome.record, exit_code: passed.exitCode } };
  }

  generatedValue(generator: GeneratorCall): Value {
    const key = generatorKey(this.source.varying, generator);
    if (key === undefined || !this.#history.drawn.has(key)) return undefined;
    const stored = this.#history.drawn.get(key);
    if (stored !== undefined) return restore(stored);
    if (generator.position.replayed) return undefined;
    throw new RunError(
      'the earlier run generated a secret here, which was not stored',
      'give its value if it is an input, or run from the start, without --resume',
    );
  }

  evaluatedValue(expr: Expr, position: RunPosition, evaluate: () => Value): { value: Value } | undefined {
    const key = readingKey(this.source.varying, expr, position);
    const stored = key === undefined ? undefined : this.#history.seen.get(key);
    if (stored === undefined) return undefined;
    if (position.replayed || typeof stored === 'boolean') return { value: restore(stored) };
    // The operator may have mended the file that made this very step fail.
    if (this.#history.ended.get(position.parent?.key ?? '')?.status === 'failed') return undefined;
    if (!this.#warned.has(expr) && JSON.stringify(stored) !== storedText(evaluate)) {
      this.#warned.add(expr);
      this.run.log('warn', `\`${describe(expr)}\` has changed since the earlier run, whose value is kept`);
    }
    return { value: restore(stored) };
  }

  missingValue(variable: string): RunError {
    return new RunError(`the earlier run left no value of ${variable}`, 'resume with --from the step that gives it');
  }
}

function outcomeOf(ended: Ended, { scope, parent }: RunPosition): Outcome {
  if (ended.skipped) return skipped('it was not needed in the earlier run');
  const { status, changed, exitCode, statusCode, fields = {}, withheld = [], fault, unreachable } = ended;
  const outputs = mapTable(ended.outputs ?? {}, restore);
  for (const [name, value] of Object.entries(outputs)) scope.assign(name, value);
  for (const name of withheld) if (name !== FIELDS) scope.assign(name, new UnknownValue(name));
  const codes = Object.entries({ exit_code: exitCode, status_code: statusCode }).filter(
    ([, code]) => code !== undefined,
  );
  const record = { ...mapTable(fields, restore), ...Object.fromEntries(codes), outputs };
  const faults =
    status === 'ok' ? [] : [{ message: FAILED_BEFORE, ...fault, exitCode, isHostError: unreachable, step: parent }];
  return { status, changed, record, faults };
}

function storedText(compute: () => Value): string | undefined {
  try {
    return JSON.stringify(store(compute()));
  } catch {
    return undefined;
  }
}
