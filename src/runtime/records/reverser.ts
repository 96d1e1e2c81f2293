import takeFields from '#host/records/take-fields.sh';
import type { Operation } from '../../operations/definition.ts';
import { LIBRARY_SCRIPT, scriptOf } from '../../operations/host-scripts.ts';
import { HostError, OutcomeUnknown, RunError } from '../../values/errors.ts';
import { OperationAnswers } from '../actions/operation-answers.ts';
import type { Run } from '../engine/frame.ts';
import { faultOf } from '../engine/outcome.ts';
import type { Failure } from '../events.ts';
import type { ReversalOutcome } from '../findings.ts';
import type { Machine } from '../hosts/machine.ts';
import { forgetRecordedKey } from './forget-key.ts';
import { ask, type RecordPart, rowsOf, valuesOfPart } from './requests.ts';

const TAKE_FIELDS = { name: 'records/take-fields', code: takeFields };

export const loadOperation = async (name: string): Promise<Operation> =>
  (await import(`../../operations/${name}/index.ts`)).default;

/** Runs an operation whose fields come from a record, and throws its refusal. True if it changed something. */
export async function runRecordedOperation(
  name: string,
  part: RecordPart,
  values: Record<string, string>,
  cwd?: string,
): Promise<boolean> {
  const operation = await loadOperation(name);
  const answers = new OperationAnswers(operation, () => undefined);
  const { exitCode } = await part.machine.run({
    program: { scripts: [LIBRARY_SCRIPT, TAKE_FIELDS, scriptOf(name, operation)] },
    values: { ...values, __scc_performer: 'apply' },
    sudo: part.account,
    cwd,
    signal: part.signal,
    onOutput: (stream, data) => (stream === 'stdout' ? answers.read(data) : undefined),
  });
  if (exitCode !== 0) throw new RunError(answers.fault ?? `${name} ended with exit code ${exitCode}`);
  return answers.changed;
}

const VERBS: Record<ReversalOutcome, [done: string, foreseen: string]> = {
  reversed: ['reversed', 'would reverse'],
  repeated: ['again', 'would repeat'],
  left: ['not reversed', 'could not reverse'],
};

export function logReversal(run: Run, host: string, outcome: ReversalOutcome, what: string): void {
  const message = `${VERBS[outcome][run.performer.makesChanges ? 0 : 1]}: ${what}`;
  run.options.onFinding?.({ type: 'reversal', host, outcome, what: run.masker.mask(what) });
  void run.emit({ type: 'log', level: 'info', message: `[${host}] ${message}`, reversal: { host, message } });
}

/** Only `--undo` has these. A rollback runs `undo` steps and handlers as the scenario has them. */
export interface LaterReversal {
  performSteps(recorded: string, part: RecordPart): Promise<void>;
}

/** One rollback, or one `--undo` on a host. It goes on after a failure, to reverse as much as can be. */
export class Reverser {
  readonly failures: Failure[] = [];
  /** How many changes it has reversed. */
  count = 0;
  /** What is to be done again once all has been reversed, oldest first, and each thing once. */
  #repetitions = new Map<string, () => Promise<void>>();
  /** An earlier rollback or `--undo` has failed at one of these repetitions. */
  #isSecondTry = false;
  readonly #unreachable = new Map<Machine, HostError>();

  constructor(
    private readonly run: Run,
    private readonly later?: LaterReversal,
  ) {}

  /** `label` stands for the job's changes if the host cannot say what they were. */
  async reverseJob(part: RecordPart, job: number | string, label: string): Promise<void> {
    const listed = await this.attempt(part.machine, label, () => ask(part, 'reversals', { job }));
    let failuresBefore = this.failures.length;
    for (const [kind = '', reversal = '', operation = '', what = '', outcome] of rowsOf(listed ?? '')) {
      const perform = () => this.#perform(kind, reversal, operation, what, part);
      const isRepetition = kind.endsWith('-again');
      if (isRepetition && outcome === 'failed') this.#isSecondTry = true;
      if (kind === 'operation-again') this.#addRepetition(part.machine, what, perform);
      else if (isRepetition) this.repeatAfterwards(part.machine, what, perform);
      else await this.attempt(part.machine, what, perform);
      // A change's first reversal is performed last.
      if (!reversal.endsWith('/1')) continue;
      if (!isRepetition && this.failures.length === failuresBefore) this.tellReversed(part.machine, what);
      failuresBefore = this.failures.length;
    }
  }

  /** Undefined when it failed, which is noted. */
  async attempt<Result>(machine: Machine, what: string, work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      this.run.abandon.throwIfAborted();
      if (this.#unreachable.has(machine)) throw this.#unreachable.get(machine);
      return await work();
    } catch (error) {
      if (error instanceof HostError && !(error instanceof OutcomeUnknown)) this.#unreachable.set(machine, error);
      this.giveUp(machine, what, faultOf(error).message);
      return undefined;
    }
  }

  giveUp({ target }: Machine, what: string, why: string): void {
    const { masker, options } = this.run;
    const [host, left] = [target.name, `${what}: ${why}`];
    const message = `not reversed on ${host}: ${left}`;
    this.failures.push({ message });
    options.onFinding?.({
      type: 'reversal',
      host,
      outcome: 'left',
      what: masker.mask(left),
      error: masker.mask(message),
    });
  }

  tellReversed(machine: Machine, what: string): void {
    this.count++;
    this.#tell(machine, 'reversed', what);
  }

  /** It is called newest first. */
  repeatAfterwards(machine: Machine, what: string, work: () => Promise<void>): void {
    this.#addRepetition(machine, what, () => {
      this.#tell(machine, 'repeated', what);
      return work();
    });
  }

  #addRepetition(machine: Machine, what: string, work: () => Promise<void>): void {
    const repeat = () => this.attempt(machine, what, work);
    const key = `${machine.target.name}\n${what}`;
    this.#repetitions.delete(key);
    this.#repetitions = new Map([[key, repeat], ...this.#repetitions]);
  }

  /** Where nothing was reversed, a restart would have nothing to take up. */
  async finish(): Promise<void> {
    if (this.count === 0 && !this.#isSecondTry) return;
    for (const repeat of this.#repetitions.values()) await repeat();
  }

  async #perform(kind: string, reversal: string, operation: string, what: string, part: RecordPart): Promise<void> {
    try {
      // The host notes its own success.
      if (kind === 'paths' || kind === 'obstacle')
        return void (await ask(part, 'reverse', { reversal, is_later: this.later ? 'yes' : '' }));
      if (kind.startsWith('steps')) await this.later?.performSteps(await ask(part, 'steps', { reversal }), part);
      else if (kind === 'applied') await forgetRecordedKey(await ask(part, 'key', { reversal }), part);
      else {
        const changed = await runRecordedOperation(operation, part, {
          ...valuesOfPart(part),
          __scc_reversal: reversal,
        });
        // A service that has been stopped or removed meanwhile is not restarted.
        if (changed && kind === 'operation-again') this.#tell(part.machine, 'repeated', what);
      }
    } catch (error) {
      if (!(error instanceof HostError)) await ask(part, 'failed', { reversal });
      throw error;
    }
    await ask(part, 'succeeded', { reversal });
  }

  #tell({ target }: Machine, outcome: ReversalOutcome, what: string): void {
    logReversal(this.run, target.name, outcome, what);
  }
}
