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
import { Turns, untilAborted } from './turns.ts';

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
  /** Wakes the hosts that have left the step to the one for which an earlier run began it. */
  onResult: (() => void)[];
}

/** The steps with `once` inside one run of a step with `hosts`. */
export class OnceSteps {
  readonly #steps = new Map<string, SharedStep>();
  readonly #turns = new Turns();
  readonly #endsOfHosts = new Map<RunHost, Promise<unknown>>();

  /** `frame` is that of the step with `hosts`. */
  constructor(
    private readonly hosts: RunHost[],
    private readonly frame: Frame,
  ) {}

  noteAtWork(host: RunHost, end: Promise<unknown>): void {
    this.#endsOfHosts.set(host, end);
  }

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
    const shared = this.#steps.get(name) ?? { results: [], reachedBy: new Set(), holds: 0, onResult: [] };
    this.#steps.set(name, shared);

    const earlier = shared.results.length === 0 ? earlierFirstHost(step, marks, this.hosts, this.frame) : undefined;
    // What is left of it would read this host's captures, and act on the other.
    const isOwedByOther = earlier && earlier.host !== host && !earlier.isFinished && frame.run.performer.makesChanges;
    if (isOwedByOther) await this.#leaveTo(earlier.host, shared, frame);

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
      const resumed = shared.results.length === 0 ? earlier : undefined;
      if (resumed && isOwedByOther) return neverBegan(new StepProgress(step, frame), halfDoneFor(resumed.host));
      const result = await this.#runFirst(step, frame, { host, marks }, resumed, work);
      shared.results.push(result);
      for (const wake of shared.onResult.splice(0)) wake();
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
      for (const { key } of [...results].reverse()) await this.frame.run.records?.rollBack(key, this.frame);
    }
  }

  /** Waits until the owner has run the step or has ended, unless the owner may have to wait for this host. */
  async #leaveTo(owner: RunHost, shared: SharedStep, { turns, signal }: Frame): Promise<void> {
    const end = this.#endsOfHosts.get(owner);
    const holdsTurnAtDelegate = turns !== this.frame.turns;
    if (!end || holdsTurnAtDelegate) return;
    const hasResult = new Promise<void>((wake) => shared.onResult.push(wake));
    await untilAborted(Promise.race([hasResult, end.catch(() => {})]), signal);
  }

  /** What an earlier run has done is replayed for its host, whichever comes first now. */
  async #runFirst(
    step: Step,
    frame: Frame,
    own: FirstHost,
    earlier: FirstHost | undefined,
    work: StepWork,
  ): Promise<SharedResult> {
    const { host, marks } = earlier ?? own;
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

const halfDoneFor = ({ name }: RunHost): RunError =>
  new RunError(
    `it stopped half-way for ${name}, which alone can finish it, and has not come to it in this run`,
    `resume again once ${name} has finished it, or start the step afresh with --resume --from`,
  );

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
