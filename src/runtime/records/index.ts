import type { Entry, Step } from '../../program/index.ts';
import { isOpaqueCommand } from '../../program/undo.ts';
import { runsOnHost } from '../../program/walk.ts';
import { RunError } from '../../values/errors.ts';
import { type RunEnding, withNotReversed } from '../engine/finish.ts';
import type { Frame } from '../engine/frame.ts';
import { failed, faultOf, type Outcome } from '../engine/outcome.ts';
import type { RecordedKey, RunRecords } from '../engine/records.ts';
import { runSteps } from '../engine/steps/list.ts';
import type { Failure } from '../events.ts';
import type { Machine } from '../hosts/machine.ts';
import { describeRun } from './about.ts';
import { RecordKeeper } from './keeper.ts';
import { ask } from './requests.ts';
import { resolveSteps } from './resolve-steps.ts';
import { Reverser } from './reverser.ts';

/** Something that a rollback would have to take back. */
interface Deed {
  /** Its place in the order of the run, which is also its job's number in the host's record. */
  number: number;
  /** The keys of the steps with `rollback` around it. */
  rollbacks: readonly string[];
  /** The name of the host that it was done for. */
  host: string;
  /** `failedDeed` is the number of the last that this rollback could not reverse on that host. */
  reverse(reverser: Reverser, failedDeed?: number): Promise<void> | void;
}

type WatchedAction = Parameters<RunRecords<Frame>['aroundAction']>[0];
type Work = (frame: Frame) => Promise<Outcome>;

const NO_UNDO = 'it has no `undo`';
const CUT_OFF = 'nobody knows whether it ran to its end';

/** Runs an entry point so that its changes can be taken back. The frame holds its inputs. */
export async function withRecords(entry: Entry, frame: Frame, work: () => Promise<RunEnding>): Promise<RunEnding> {
  const records = new Records(entry, frame);
  frame.run.records = records;
  if (frame.run.program.history) for (const observer of frame.run.observers) observer.recordBegins?.(records.keeper.id);
  const ending = withNotReversed(await work(), records.notReversed);
  await records.keeper.close(frame.run.signal.aborted ? 'interrupted' : ending.status);
  return ending;
}

/** Knows the order of all that a run has changed. The hosts know how to reverse each change of theirs. */
class Records implements RunRecords<Frame> {
  readonly notReversed: Failure[] = [];
  readonly keeper: RecordKeeper;
  #deeds: Deed[] = [];
  #count = 0;

  /** The frame holds the entry point's inputs. */
  constructor(
    entry: Entry,
    private readonly entryFrame: Frame,
  ) {
    const { run } = entryFrame;
    this.keeper = new RecordKeeper(run, run.program.history && describeRun(entry, entryFrame));
  }

  async aroundAction(action: WatchedAction, frame: Frame, work: Work): Promise<Outcome> {
    const { body } = action.step;
    if (body.action === 'commit') return this.#commit(action, frame, work);
    if (!isWatched(frame)) return work(frame);
    if (isOpaqueCommand(body)) return this.#watchCommand(action, frame, work);
    const changesFiles = body.action === 'write' || body.action === 'sftp_copy';
    if (body.action !== 'operation' && !changesFiles) return work(frame);
    // A history is the host's, so a file on this machine matters only to a rollback.
    return frame.rollbacks || runsOnHost(body) ? this.#watchScripts(action, frame, work, changesFiles) : work(frame);
  }

  /** A handler is not reversed but run again, even if it has failed: the old files may mend that. */
  async aroundHandler(handler: Step, frame: Frame, work: Work): Promise<Outcome> {
    if (!handler.isRepeated || !isWatched(frame)) return work(frame);
    const number = ++this.#count;
    const what = `handler ${handler.label}`;
    const keeper = hostMachineOf(frame);
    const later = (): Frame => ({ ...frameForLater(frame), isRepetition: true });
    const saved = later();
    const repeat = async (): Promise<void> => throwIfFailed(await work(saved), 'it failed when run again');
    this.#add(number, frame, (reverser) => reverser.repeatAfterwards(keeper ?? frame.run.machines.local, what, repeat));
    try {
      if (keeper && handler.recordNeeds) {
        const text = await resolveSteps([handler], handler.recordNeeds, later(), this.entryFrame);
        await this.keeper.note(keeper, number, { kind: 'steps-again', what, text });
      }
    } catch (error) {
      return failed(error, frame.parent);
    }
    return work({ ...frame, isUnrecorded: true });
  }

  /** The key's deed comes before those of its step, so it is reversed last, and only if they all were. */
  expectKey(frame: Frame): (recorded: RecordedKey) => Promise<void> {
    if (!isWatched(frame)) return async () => undefined;
    const number = ++this.#count;
    const keeper = hostMachineOf(frame);
    const machine = keeper ?? frame.run.machines.local;
    let reverse: Deed['reverse'] | undefined;
    this.#add(number, frame, (reverser, failedDeed) => reverse?.(reverser, failedDeed));

    return async ({ key, user = '', forget }) => {
      const what = `apply ${key}`;
      const last = this.#count;
      reverse = async (reverser, failedDeed = Infinity) => {
        const isDone = await reverser.attempt(machine, what, async () => {
          if (failedDeed <= last) throw new RunError('its step has not been wholly reversed');
          await forget();
          return true;
        });
        if (isDone) reverser.tellReversed(machine, what);
        await this.#mark(keeper, number, isDone);
      };
      if (keeper) await this.keeper.note(keeper, number, { kind: 'applied', what, text: `${last}\n${user}\n${key}` });
    };
  }

  async rollBack(key: string, frame: Frame): Promise<boolean | undefined> {
    const { run } = frame;
    if (frame.replayed) return undefined;
    const isThisStep = (other: string): boolean => other.startsWith(key) && /^($|[@[])/.test(other.slice(key.length));
    const due = new Set(this.#deeds.filter(({ rollbacks }) => rollbacks.some(isThisStep)));
    this.#deeds = this.#deeds.filter((deed) => !due.has(deed));
    for (const observer of run.observers) observer.rollbackBegins?.(key);

    const reverser = new Reverser(run);
    const failedDeeds = new Map<string, number>();
    for (const deed of [...due].sort((a, b) => b.number - a.number)) {
      const failuresBefore = reverser.failures.length;
      await deed.reverse(reverser, failedDeeds.get(deed.host));
      if (reverser.failures.length > failuresBefore) failedDeeds.set(deed.host, deed.number);
    }
    run.facts?.forget();
    await reverser.finish();
    this.notReversed.push(...reverser.failures);
    const isWhole = reverser.failures.length === 0;
    return isWhole && reverser.count === 0 ? undefined : isWhole;
  }

  /** Operations and transfers write their own record. */
  async #watchScripts(action: WatchedAction, frame: Frame, work: Work, changesFiles: boolean): Promise<Outcome> {
    const { label } = action.ref;
    const number = ++this.#count;
    const values = { __scc_job: String(number), __scc_keeps_files: changesFiles ? 'yes' : '' };
    const parts = new Map<string | undefined, Machine>();
    let usedSftp = false;
    const recorded = (machine: Machine): Machine =>
      wrapped(machine, {
        run: (job) => this.keeper.runRecorded(machine, job, values, () => parts.set(job.sudo, machine)),
        sftp() {
          usedSftp = true;
          return machine.sftp();
        },
      });

    const outcome = await work({ ...frame, throughRecords: recorded });
    if (outcome.faults.length === 0 && !outcome.changed) return outcome;
    const obstacle = action.replayed ? 'an earlier run made it' : usedSftp && 'the host runs no commands';
    this.#add(number, frame, async (reverser) => {
      if (obstacle) reverser.giveUp(machineOf(action.step, frame), label, obstacle);
      for (const [account, machine] of parts) {
        const failuresBefore = reverser.failures.length;
        await reverser.reverseJob(this.keeper.partOf(machine, account), number, label);
        if (reverser.failures.length > failuresBefore) this.keeper.keepAfterRun(machine);
      }
    });
    return outcome;
  }

  async #watchCommand(action: WatchedAction, frame: Frame, work: Work): Promise<Outcome> {
    const { step, ref } = action;
    const { undo, recordNeeds } = step;
    const number = ++this.#count;
    const machine = machineOf(step, frame);
    // A command on this machine is part of a host's history only if it says how to undo it, or if a key of
    // `applied` stands for it, which must not be forgotten while the command's work is there.
    const keeper = undo || frame.isInApplied || runsOnHost(step.body) ? hostMachineOf(frame) : undefined;
    const note = async (kind?: string, text?: string): Promise<void> =>
      keeper && this.keeper.note(keeper, number, { kind, what: ref.label, text });
    let isNoted = false;
    const notingFirst = (inner: Machine): Machine =>
      wrapped(inner, {
        async run(job) {
          if (!isNoted) await note('obstacle', CUT_OFF);
          isNoted = true;
          return inner.run(job);
        },
      });

    const outcome = await work(undo && frame.run.program.history ? { ...frame, throughRecords: notingFirst } : frame);
    return withFaultOf(outcome, action, async () => {
      if (outcome.faults.some(({ isOutcomeUnknown }) => isOutcomeUnknown))
        return this.#add(number, frame, (reverser) => reverser.giveUp(machine, ref.label, CUT_OFF));
      if (!hadEffect(step, outcome) || action.replayed === 'bypassed') return isNoted ? note() : undefined;
      if (!undo) {
        this.#add(number, frame, (reverser) => reverser.giveUp(machine, ref.label, NO_UNDO));
        return action.replayed ? undefined : note(outcome.changed ? 'obstacle' : 'command', NO_UNDO);
      }
      const later = frameForLater(frame);
      const isKept = keeper !== undefined && this.keeper.hasHistory(keeper) && !action.replayed;
      this.#add(number, frame, async (reverser) => {
        const isDone = await reverser.attempt(machine, ref.label, () => runUndo(undo, later));
        if (isDone) reverser.tellReversed(machine, ref.label);
        if (isKept) await this.#mark(keeper, number, isDone);
      });
      if (isKept && recordNeeds)
        await note('steps', await resolveSteps(undo, recordNeeds, frameForLater(frame), this.entryFrame));
    });
  }

  /** Outside any step with `hosts` it holds for every host. */
  async #commit(action: WatchedAction, frame: Frame, work: Work): Promise<Outcome> {
    const outcome = await work(frame);
    if (outcome.status !== 'ok') return outcome;
    this.#deeds = this.#deeds.filter(({ host }) => frame.host && host !== frame.host.name);
    if (action.replayed || !frame.run.program.history) return outcome;
    const machines = new Set([hostMachineOf(frame) ?? [], frame.host ? [] : this.keeper.machines()].flat());
    const number = ++this.#count;
    return withFaultOf(outcome, action, async () => {
      for (const machine of machines) await this.keeper.note(machine, number, { kind: 'commit', what: 'commit' });
    });
  }

  /** Tells a host's history how the reversal of a note has ended. */
  async #mark(keeper: Machine | undefined, number: number, isDone: boolean | undefined): Promise<void> {
    if (!keeper || !this.keeper.hasHistory(keeper)) return;
    await ask(this.keeper.partOf(keeper), isDone ? 'succeeded' : 'failed', { reversal: `${number}.1/1` }).catch(
      (error) => this.entryFrame.run.log('warn', faultOf(error).message),
    );
  }

  #add(number: number, { rollbacks, host, run }: Frame, reverse: Deed['reverse']): void {
    if (rollbacks) this.#deeds.push({ number, rollbacks, host: (host ?? run.inventory.defaultHost).name, reverse });
  }
}

const isWatched = ({ isUnrecorded, rollbacks, run }: Frame): boolean =>
  !isUnrecorded && Boolean(rollbacks || run.program.history);

const wrapped = (machine: Machine, own: Partial<Machine>): Machine => ({
  target: machine.target,
  run: (job) => machine.run(job),
  sftp: () => machine.sftp(),
  reconnect: (signal) => machine.reconnect(signal),
  ...own,
});

const hostMachineOf = ({ host, run }: Frame): Machine | undefined =>
  (host ?? (run.options.local ? run.inventory.defaultHost : run.inventory.server))?.machine;

const machineOf = ({ body }: Step, frame: Frame): Machine =>
  (runsOnHost(body) && hostMachineOf(frame)) || frame.run.machines.local;

/** A command that succeeded may have changed anything, unless its `changed_when` says that it has not. */
const hadEffect = ({ changedWhen }: Step, { status, changed }: Outcome): boolean =>
  status === 'ok' && (changed === true || !changedWhen);

/** With the variables and env as they are now. Only the second interrupt stops what runs in it. */
const frameForLater = (frame: Frame): Frame => ({
  ...frame,
  scope: frame.scope.snapshot().boundary(),
  env: frame.env.enclosed(),
  signal: frame.run.abandon,
  role: 'undo',
  replayed: undefined,
  rollbacks: undefined,
  isUnrecorded: true,
});

async function runUndo(steps: Step[], frame: Frame): Promise<true> {
  throwIfFailed(await runSteps(steps, frame), 'its `undo` failed');
  return true;
}

function throwIfFailed({ faults, exit }: Outcome, preface: string): void {
  if (faults.length > 0 || exit) throw new RunError(`${preface}: ${faults[0]?.message ?? `exit ${exit}`}`);
}

/** A change that could not be recorded fails its step. */
async function withFaultOf(outcome: Outcome, { ref }: WatchedAction, record: () => Promise<void>): Promise<Outcome> {
  try {
    await record();
    return outcome;
  } catch (error) {
    return { ...outcome, status: 'failed', faults: [...outcome.faults, faultOf(error, ref)] };
  }
}
