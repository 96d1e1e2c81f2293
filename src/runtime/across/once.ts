import type { Expr, Step } from '../../program/index.ts';
import { UnknownValue } from '../../values/context.ts';
import { RunError } from '../../values/errors.ts';
import type { Value } from '../../values/value.ts';
import type { Frame } from '../engine/frame.ts';
import { withVariables } from '../engine/frame-values.ts';
import type { RunHost } from '../engine/host.ts';
import { type Outcome, type StepFault, skipped } from '../engine/outcome.ts';
import { ONCE_MARK, stepKey } from '../engine/position.ts';
import { VariableScope } from '../engine/scope.ts';
import { StepProgress } from '../engine/steps/progress.ts';
import { conditionOf, neverBegan } from '../engine/steps/single.ts';
import { earlierFirstHost, type FirstHost, iterationsIn } from './first-host.ts';
import { Turns } from './turns.ts';

const FALSE: Expr = { kind: 'literal', value: false };

type StepWork = (step: Step, frame: Frame) => Promise<Outcome>;

/** How a step with `once` went for the host that ran it. */
interface SharedResult {
  host: RunHost;
  key: string;
  /** The iterations and attempts that host was in. */
  marks: string;
  items: Frame['items'];
  outcome: Outcome;
  /** What it has set, the records of its steps included. */
  values: Map<string, Value | UnknownValue>;
}

/** A step with `once`, in one iteration of the loops around it. */
interface SharedStep {
  /** Several only if it has failed, and a `retry` around it has come back to it. */
  results: SharedResult[];
  reachedBy: Set<RunHost>;
  /** How often a host has got its result, and has not been rolled back since. */
  holds: number;
}

/** The steps with `once` inside one run of a step with `hosts`. */
export class OnceSteps {
  readonly #steps = new Map<string, SharedStep>();
  readonly #turns = new Turns();

  /** `frame` is that of the step with `hosts`. */
  constructor(
    private readonly hosts: RunHost[],
    private readonly frame: Frame,
  ) {}

  async run(written: Step, frame: Frame, work: StepWork): Promise<Outcome> {
    const { host } = frame;
    let step: Step;
    try {
      step = await withConditionSettled(written, frame);
    } catch (error) {
      return neverBegan(new StepProgress(written, frame), error);
    }
    // A host whose condition is false has not reached the step.
    if (step.when === FALSE || !host) return work(step, frame);
    const marks = frame.keySuffix.slice(`${this.frame.keySuffix}@${host.name}`.length);
    const name = `${frame.isRepetition ? 'again ' : ''}${step.id}${iterationsIn(marks)}`;
    const shared = this.#steps.get(name) ?? { results: [], reachedBy: new Set(), holds: 0 };
    this.#steps.set(name, shared);

    let endTurn: () => void;
    try {
      endTurn = await this.#turns.take([name], frame.signal);
    } catch (error) {
      return neverBegan(new StepProgress(step, frame), error);
    }
    try {
      shared.reachedBy.add(host);
      shared.holds++;
      frame.run.records?.watchPlace(frame, () => shared.holds--);
      const known = shared.results.find((result) => result.outcome.faults.length === 0 || result.marks === marks);
      if (known) return adopt(known, step, frame);
      const result = await this.#runFirst(step, frame, { host, marks }, shared, work);
      shared.results.push(result);
      assignAll(result, frame);
      return result.outcome;
    } finally {
      endTurn();
    }
  }

  /** A host that has ended well without reaching the step may count on it all the same. */
  async rollBack(standing: RunHost[]): Promise<void> {
    for (const { results, reachedBy, holds } of [...this.#steps.values()].reverse()) {
      if (holds > 0 || standing.some((host) => !reachedBy.has(host))) continue;
      for (const { key } of results.toReversed()) await this.frame.run.records?.rollBack(key, this.frame);
    }
  }

  /** A resumed run goes on for the host of the earlier one, whichever comes first now. */
  async #runFirst(step: Step, frame: Frame, own: FirstHost, shared: SharedStep, work: StepWork): Promise<SharedResult> {
    const earlier = earlierFirstHost(step, own.marks, this.hosts, this.frame);
    const { host } = earlier ?? own;
    const { marks } = earlier && shared.results.length === 0 ? earlier : own;
    const keySuffix = this.frame.keySuffix + ONCE_MARK + host.name + marks;
    const key = stepKey(step, { ...frame, keySuffix });
    const values: SharedResult['values'] = new Map();
    const around = host === own.host ? frame.scope : frame.scope.withHostVariables(host.variables);
    const outcome = await work(step, {
      ...frame,
      host,
      keySuffix,
      party: undefined,
      scope: new VariableScope(around, true, { slots: values }),
      env: frame.env.enclosed(),
      // The rollback of one host passes it by.
      rollbacks: frame.rollbacks && [...(this.frame.rollbacks ?? []), key],
    });
    return { host, key, marks: own.marks, items: frame.items, outcome, values };
  }
}

/** The condition is tested only here, since it might come out otherwise a second time. */
async function withConditionSettled(step: Step, frame: Frame): Promise<Step> {
  if (!step.when || step.loop) return step;
  await frame.run.facts?.gatherFor(step, frame);
  const holds = conditionOf(step, withVariables(frame, step.variables));
  return holds instanceof UnknownValue ? step : { ...step, when: holds ? undefined : FALSE };
}

/** What the step is for a host that came later. */
function adopt(result: SharedResult, step: Step, frame: Frame): Outcome {
  const { host, items, outcome } = result;
  const progress = new StepProgress(step, frame);
  if (items?.some((item, depth) => item !== frame.items?.[depth])) {
    const help = 'hosts share it by the position in the loop, so they must all loop over the same items';
    return neverBegan(progress, new RunError(`it has run once, for ${host.name}, with another item`, help));
  }
  const faults = outcome.faults.slice(0, 1).map(({ exitCode, stderr, isOutcomeUnknown }): StepFault => {
    // No `retry` around it may run again what might still be running.
    const kind = { isOutcomeUnknown, isHostError: isOutcomeUnknown };
    return { message: `it has failed for ${host.name}`, exitCode, stderr, step: progress.ref, ...kind };
  });
  progress.finish(faults.length > 0 ? { status: 'failed', faults } : skipped(`it runs once, for ${host.name}`));
  assignAll(result, frame);
  return { ...outcome, faults };
}

function assignAll({ values }: SharedResult, { scope }: Frame): void {
  for (const [name, value] of values) scope.assign(name, value);
}
