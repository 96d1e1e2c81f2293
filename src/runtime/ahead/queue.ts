// Holds back the jobs of several looks until each look waits for one, and then sends them together.

import type { Job, JobEnd, Machine } from '../hosts/machine.ts';
import { type Deferred, deferred } from '../hosts/shell/wait.ts';
import { pendingTexts } from '../transfer/changes/pending.ts';
import { isJoinable, type JoinableJob, runJoined } from './joined-job.ts';
import { leaveToItsTurn } from './unsettled.ts';

interface HeldJob {
  /** Of its look in the series. */
  number: number;
  job: JoinableJob;
  end: Deferred<JobEnd>;
}

export class LookQueue {
  #held: HeldJob[] = [];
  #added = 0;
  #unfinished = 0;
  /** The first look that has given up. What the later ones would find no longer counts. */
  #firstUnsettled = Number.POSITIVE_INFINITY;
  /** Resolves once the look that was added last has ended, or waits for its first job. */
  #latestPause: Promise<void> = Promise.resolve();

  constructor(
    private readonly machine: Machine,
    private readonly users: Set<string | undefined>,
    private readonly signal: AbortSignal,
  ) {}

  /** Add all looks in one go, in their order. Each gets a machine on which it may run one job at a time. */
  async add<Result>(look: (machine: Machine) => Promise<Result>): Promise<Result> {
    const number = this.#added++;
    this.#unfinished++;
    const earlierPause = this.#latestPause;
    const pause = deferred();
    this.#latestPause = pause.promise;
    try {
      // They begin one by one, so that none lists or hashes its local files once the series has ended before it.
      await earlierPause;
      if (this.#firstUnsettled < number || this.signal.aborted) leaveToItsTurn();
      return await look(this.#machineFor(number, pause.resolve));
    } catch (error) {
      this.#firstUnsettled = Math.min(this.#firstUnsettled, number);
      throw error;
    } finally {
      this.#unfinished--;
      pause.resolve();
      this.#sendIfAllWait();
    }
  }

  #machineFor(number: number, onHeld: () => void): Machine {
    const run = async (job: Job): Promise<JobEnd> => {
      if (!isJoinable(job) || !this.users.has(job.sudo)) leaveToItsTurn();
      const end = deferred<JobEnd>();
      this.#held.push({ number, job, end });
      onHeld();
      this.#sendIfAllWait();
      return end.promise;
    };
    const machine = { target: this.machine.target, run, sftp: leaveToItsTurn, reconnect: leaveToItsTurn };
    // A look reads what a check has planned so far, and plans nothing itself.
    pendingTexts(machine, new Map(pendingTexts(this.machine)));
    return machine;
  }

  #sendIfAllWait(): void {
    if (this.#held.length < this.#unfinished) return;
    const held = this.#held.sort((a, b) => a.number - b.number);
    this.#held = [];
    for (const sudo of new Set(held.map(({ job }) => job.sudo)))
      void this.#send(held.filter(({ job }) => job.sudo === sudo));
  }

  async #send(held: HeldJob[]): Promise<void> {
    const jobs = held.filter(({ number }) => number < this.#firstUnsettled).map(({ job }) => job);
    // After a lost link, or Ctrl-C, nothing has been changed, and the next step finds out for itself.
    const outputs = await runJoined(this.machine, jobs, this.signal).catch(() => []);
    for (const [index, { job, end }] of held.entries()) handOver(outputs[index], job).then(end.resolve, end.reject);
  }
}

async function handOver(output: Buffer | undefined, job: Job): Promise<JobEnd> {
  await job.onOutput('stdout', output ?? leaveToItsTurn());
  return { exitCode: 0 };
}
