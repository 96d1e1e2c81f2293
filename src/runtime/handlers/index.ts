// `notify`, `flush` and `applied`. The host keeps what must outlive a run; this keeps what is due in this one.

import type { Entry, HandlerMoment, Program, Step } from '../../program/index.ts';
import { stepsIn } from '../../program/walk.ts';
import { RunError } from '../../values/errors.ts';
import { type Frame, type HandlerHooks, settledResult } from '../engine/frame.ts';
import { combine, failed, type Outcome, stopsRun } from '../engine/outcome.ts';
import { runStep } from '../engine/steps/list.ts';
import { applyOnce } from './applied.ts';
import { type HostNotification, Ledger } from './ledger.ts';
import { hostNameOf, userIn } from './record-place.ts';

interface DueNotification extends HostNotification {
  /** The id of the step that it came from. */
  from: string;
  /** A check or a dry run cannot tell whether that step would change anything. */
  isUncertain?: boolean;
}

interface HostQueue {
  ledger: Ledger;
  /** In the order of their notification. */
  due: DueNotification[];
}

export class Handlers implements HandlerHooks {
  readonly #names: Set<string>;
  readonly #queues = new Map<string, HostQueue>();

  constructor({ entries }: Program) {
    this.#names = new Set(stepsIn(...entries).flatMap(({ notify }) => notify?.handlers ?? []));
  }

  async aroundAttempts(
    step: Step,
    frame: Frame,
    attempts: (frame: Frame) => Promise<Outcome>,
    onChange: (what: string) => void,
  ): Promise<Outcome> {
    const work = (): Promise<Outcome> =>
      step.applied ? applyOnce(step, step.applied, frame, attempts, onChange) : attempts(frame);
    const outcome = await (step.notify && !frame.isRepetition
      ? this.#notifying(step, step.notify, frame, work)
      : work());
    return this.runDue(step, 'end', await this.runDue(step, 'flush', outcome, frame), frame);
  }

  async runDue(owner: Step | Entry, moment: HandlerMoment, outcome: Outcome, frame: Frame): Promise<Outcome> {
    const handlers = owner.handlers?.filter(({ handles }) => handles?.at === moment) ?? [];
    const goesOn = (so: Outcome): boolean =>
      frame.run.performer.goesOnAfterFailure || !(so.faults.length > 0 || so.exit);
    if (handlers.length === 0 || frame.replayed || frame.signal.aborted || !goesOn(outcome)) return outcome;
    const queue = this.#queueOf(frame);
    const id = 'id' in owner ? owner.id : '';
    if (moment !== 'flush') await this.#takeOverRest(handlers, id, frame);

    const isOurs = ({ from }: DueNotification): boolean => moment === 'flush' || !id || `${from}.`.startsWith(`${id}.`);
    const runnable = handlers.filter((handler) => !frame.run.leftOut.has(handler.id));
    const nextHandler = (): Step | undefined =>
      queue.due
        .filter(isOurs)
        .flatMap((each) => runnable.find(({ handles }) => handles?.name === each.handler) ?? [])[0];
    const parts: Outcome[] = [];
    // A handler may notify another.
    for (let handler = nextHandler(); handler; handler = nextHandler()) {
      const part = await this.#answer(handler, frame);
      parts.push(part);
      if (frame.signal.aborted || (stopsRun(part) && !frame.run.performer.goesOnAfterFailure)) break;
    }
    return parts.length > 0 ? { ...outcome, ...combine([outcome, ...parts]) } : outcome;
  }

  runHandler(handler: Step, frame: Frame): Promise<Outcome> {
    const work = (here: Frame): Promise<Outcome> => runStep(handler, { ...here, role: 'handler', isInHandler: true });
    return frame.run.records?.aroundHandler(handler, frame, work) ?? work(frame);
  }

  /** Records the notifications before the step can change anything, and takes them back if it did not. */
  async #notifying(
    step: Step,
    { handlers, sudo }: NonNullable<Step['notify']>,
    frame: Frame,
    work: () => Promise<Outcome>,
  ): Promise<Outcome> {
    const queue = this.#queueOf(frame);
    const account = userIn(frame, sudo) === 'root' ? 'root' : 'login';
    // A check may yet pass over a step that was found settled, and must then name its handlers.
    const isSettled = frame.run.performer.makesChanges && settledResult(step, frame) !== undefined;
    if (frame.replayed) await this.#listOrWarn(account, frame);
    if (isSettled) await queue.ledger.list(account, frame);
    const noted = frame.replayed || isSettled ? [] : await queue.ledger.add(handlers, account, frame);
    const outcome = await work();
    // What an earlier run left becomes due only here, since this step may mend what made the handler fail then.
    queue.due.push(...queue.ledger.takeOwed(handlers).map((each) => ({ ...each, from: step.id })));
    if (outcome.changed || outcome.status === 'planned') {
      const isUncertain = frame.uncertain || !outcome.changed;
      queue.due.push(...noted.map((each) => ({ ...each, from: step.id, isUncertain })));
    } else if (!mayHaveChanged(step, outcome, frame)) await queue.ledger.remove(noted, frame);
    return outcome;
  }

  /** What earlier runs left for these handlers is due even if no step that notifies them was reached. */
  async #takeOverRest(handlers: Step[], from: string, frame: Frame): Promise<void> {
    const { ledger, due } = this.#queueOf(frame);
    for (const account of new Set(handlers.flatMap(({ handles }) => handles?.keptBy ?? [])))
      await this.#listOrWarn(account, frame);
    const names = handlers.flatMap(({ handles }) => handles?.name ?? []);
    due.push(...ledger.takeOwed(names).map((each) => ({ ...each, from })));
  }

  /** No step has needed this account on the host, so its being out of reach fails none. */
  async #listOrWarn(account: HostNotification['account'], frame: Frame): Promise<void> {
    try {
      await this.#queueOf(frame).ledger.list(account, frame);
    } catch (error) {
      if (frame.signal.aborted) return;
      if (!(error instanceof RunError)) throw error;
      frame.run.log('warn', `cannot look for handlers that are owed on ${hostNameOf(frame)}: ${error.message}`);
    }
  }

  /** Runs a handler for all the notifications that it has so far. */
  async #answer(handler: Step, frame: Frame): Promise<Outcome> {
    const queue = this.#queueOf(frame);
    const answered = queue.due.filter((each) => each.handler === handler.handles?.name);
    queue.due = queue.due.filter((each) => !answered.includes(each));
    const uncertain = frame.uncertain || answered.every(({ isUncertain }) => isUncertain);
    const outcome = await this.runHandler(handler, { ...frame, uncertain });
    // A `retry` around this place must find them due again.
    if (outcome.faults.length > 0 && frame.run.performer.recoversFromFailure) queue.due.unshift(...answered);
    if (outcome.status === 'failed') return outcome;
    return queue.ledger.remove(answered, frame).then(
      () => outcome,
      (error) => combine([outcome, failed(error, frame.parent)]),
    );
  }

  #queueOf(frame: Frame): HostQueue {
    const queue = this.#queues.get(hostNameOf(frame)) ?? { ledger: new Ledger(this.#names), due: [] };
    this.#queues.set(hostNameOf(frame), queue);
    return queue;
  }
}

/** A failure may have cut a change short. One that is allowed may come in every run, and then must not notify the next. */
const mayHaveChanged = ({ allowFailure }: Step, { faults }: Outcome, { signal }: Frame): boolean =>
  signal.aborted || faults.some(({ isHostError }) => isHostError || !allowFailure);
