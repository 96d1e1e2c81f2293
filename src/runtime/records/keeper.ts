import recorder from '#host/records/recorder.sh';
import { nameOfRecords } from '../../program/product.ts';
import { OutcomeUnknown, ShellKilled } from '../../values/errors.ts';
import type { Run } from '../engine/frame.ts';
import { faultOf } from '../engine/outcome.ts';
import type { Job, JobEnd, Machine } from '../hosts/machine.ts';
import { randomToken } from '../hosts/shell/marks.ts';
import { gatherLists } from './lists.ts';
import { ask, type RecordPart, valuesOfPart } from './requests.ts';

const RECORDER = { name: 'records/recorder', code: recorder };

/** What the hosts keep of this run. */
export class RecordKeeper {
  /** It starts with the time, by which `--undo` tells the newest run of a fleet. */
  readonly id = `${Date.now()}-${randomToken().slice(0, 8)}`;
  /** The accounts that may have a part on each machine; undefined is the login user. */
  readonly #accounts = new Map<Machine, Set<string | undefined>>();
  /** Their records may hold the only copy of what a rollback could not put back. */
  readonly #stillNeeded = new Set<Machine>();

  /** `about` is given when the hosts keep a history. */
  constructor(
    private readonly run: Run,
    private readonly about: string | undefined,
  ) {}

  hasHistory(machine: Machine): boolean {
    return this.about !== undefined && machine !== this.run.machines.local;
  }

  machines(): Machine[] {
    return [...this.#accounts.keys()];
  }

  keepAfterRun(machine: Machine): void {
    this.#stillNeeded.add(machine);
  }

  /** Only the second interrupt stops work on a record. */
  partOf(machine: Machine, account?: string): RecordPart {
    const { name } = machine.target;
    const about = this.hasHistory(machine) ? `host ${name}\n${this.about}` : undefined;
    const { program, abandon } = this.run;
    return { machine, account, about, scenario: nameOfRecords(program), run: `${this.id}.${name}`, signal: abandon };
  }

  /** Runs a script of scc's own so that it records its changes. `onReached` is called unless it surely never began. */
  async runRecorded(
    machine: Machine,
    job: Job,
    values: Record<string, string>,
    onReached: () => void,
  ): Promise<JobEnd> {
    if (!('scripts' in job.program)) return machine.run(job);
    const { sudo } = job;
    // The login user's part names the others, so that a later run can find them all.
    if (sudo !== undefined && this.hasHistory(machine) && !this.#accounts.get(machine)?.has(sudo)) {
      await ask({ ...this.partOf(machine), signal: job.signal }, 'account', { other_account: sudo });
      this.#noteAccount(machine, undefined);
    }
    const reached = (): void => {
      this.#noteAccount(machine, sudo);
      onReached();
    };
    const secrets = this.run.masker.formsIn(Object.values(job.values ?? {})).filter((form) => !form.includes('\n'));
    const part = valuesOfPart(this.partOf(machine, sudo));
    try {
      const end = await machine.run({
        ...job,
        program: { ...job.program, scripts: [RECORDER, ...job.program.scripts] },
        values: { ...job.values, ...part, ...values, __scc_secrets: secrets.join('\n') },
      });
      reached();
      return end;
    } catch (error) {
      if (job.signal.aborted || error instanceof OutcomeUnknown || error instanceof ShellKilled) reached();
      throw error;
    }
  }

  /** Adds to the history what the host cannot see for itself, such as a command. */
  async note(machine: Machine, job: number, note: { kind?: string; what?: string; text?: string }): Promise<void> {
    if (!this.hasHistory(machine)) return;
    const { kind = '', what = '', text = '' } = note;
    await ask(this.partOf(machine), 'note', { job, kind, what: this.run.masker.mask(what), text });
    this.#noteAccount(machine, undefined);
  }

  /** Tells the history how the reversal of a note has ended. */
  async noteOutcome(machine: Machine | undefined, job: number, isDone: boolean | undefined): Promise<void> {
    if (!machine || !this.hasHistory(machine)) return;
    await ask(this.partOf(machine), isDone ? 'succeeded' : 'failed', { reversal: `${job}.1/1` }).catch((error) =>
      this.run.log('warn', faultOf(error).message),
    );
  }

  /** The steps have ended, so a failure here is only a warning. */
  async close(ending: string): Promise<void> {
    const closeOn = async (machine: Machine, accounts: Set<string | undefined>): Promise<void> => {
      if (this.hasHistory(machine)) return this.#closeHistory(machine, ending);
      for (const account of accounts) await this.#forget(machine, account);
    };
    const warn = ({ target }: Machine, error: unknown): void =>
      this.run.log('warn', `the record of this run on ${target.name} could not be closed: ${faultOf(error).message}`);
    await Promise.all(
      [...this.#accounts].map(([machine, accounts]) =>
        closeOn(machine, accounts).catch((error) => warn(machine, error)),
      ),
    );
  }

  async #forget(machine: Machine, account: string | undefined): Promise<void> {
    try {
      await ask(this.partOf(machine, account), 'forget', { is_needed: this.#stillNeeded.has(machine) ? 'yes' : '' });
    } catch (error) {
      const isGone = account !== undefined && (await ask(this.partOf(machine), 'is_gone', { other_account: account }));
      if (!isGone) throw error;
    }
  }

  async #closeHistory(machine: Machine, ending: string): Promise<void> {
    const { text, accounts, values } = await gatherLists(this.partOf(machine), [], this.run);
    const keep = this.run.program.history?.keep ?? 1;
    const version = this.run.program.product?.version ?? '';
    // The login user's part goes last, since it leads to the others.
    for (const account of accounts.reverse())
      await ask(this.partOf(machine, account), 'close', { ...values, keep, ending, version }, text);
  }

  #noteAccount(machine: Machine, account: string | undefined): void {
    this.#accounts.set(machine, (this.#accounts.get(machine) ?? new Set()).add(account));
  }
}
