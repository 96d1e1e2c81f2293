import type { Entry, Step } from '../../../program/index.ts';
import { allSteps, childSteps, topSteps } from '../../../program/walk.ts';
import type { Replayed } from '../../engine/position.ts';
import type { CleanupRecord, Ended, Passed, Stored } from '../records.ts';
import type { StartPoint } from './from.ts';
import { type HostFinder, isWithin, retriedIn, splitKey, startsOf } from './keys.ts';
import type { BodyRecord } from './read.ts';
import type { EarlierStepRun } from './step-runs.ts';

/** What the earlier run did, by key. */
export class History {
  readonly steps = new Map<string, Step>();
  readonly ended = new Map<string, Ended>();
  readonly passed = new Map<string, Passed>();
  /** Actions that began and did not end. */
  readonly cutOff = new Set<string>();
  readonly retried = new Set<string>();
  readonly drawn = new Map<string, Stored | undefined>();
  readonly seen = new Map<string, Stored | undefined>();
  /** The first handler that each step ran. */
  readonly cleanups = new Map<string, CleanupRecord>();
  /** As the last handler that knew them found them. */
  unfinishedHosts: string[] | undefined;
  readonly hostsBegun = new Set<string>();
  readonly #parents = new Map<string, Step>();
  readonly #before: Set<string>;
  /** Hosts and iterations that had begun, of the steps around that of `--from`. */
  readonly #begun = new Set(['']);

  /** `everything` holds the records that `--from` dropped too. */
  constructor(
    records: BodyRecord[],
    entry: Entry,
    from: StartPoint | undefined,
    everything: BodyRecord[],
    readonly hostsIn: HostFinder,
  ) {
    for (const step of allSteps(topSteps(entry))) {
      this.steps.set(step.id, step);
      for (const child of childSteps(step)) this.#parents.set(child.id, step);
    }
    for (const record of records) this.#take(record);
    this.#before = new Set(from?.before.map(({ id }) => id));
    const inside = new Set(allSteps(from?.around.slice(0, 1) ?? []));
    for (const { type, key } of everything) {
      const { id, keySuffix } = splitKey(key);
      if (type !== 'started') continue;
      for (const host of hostsIn(keySuffix)) this.hostsBegun.add(host);
      if (inside.has(this.steps.get(id) as Step)) for (const start of startsOf(keySuffix)) this.#begun.add(start);
    }
  }

  #take(record: BodyRecord): void {
    const { key } = record;
    if (record.type === 'passed') this.passed.set(key, record);
    else if (record.type === 'drawn' || record.type === 'seen') this[record.type].set(key, record.value);
    else if (record.type === 'retried') this.retried.add(key);
    else if (record.type === 'cleanup') {
      // A `finally` that followed success in one run may follow a failure in the next.
      if (this.cleanups.get(key)?.afterSuccess || !this.cleanups.has(key)) this.cleanups.set(key, record);
      this.unfinishedHosts = record.unfinished ?? this.unfinishedHosts;
    } else if (record.type === 'started') {
      this.cutOff.add(key);
      this.ended.delete(key);
    } else if (record.type === 'ended') {
      this.cutOff.delete(key);
      this.ended.set(key, record);
    }
  }

  /** `--from` bypasses nothing in a host or iteration that had not begun, which runs all its steps. */
  replayedAs(id: string, keySuffix: string): Replayed | undefined {
    const status = this.passed.get(id + keySuffix)?.status;
    if (status) return status === 'over' ? 'bypassed' : 'done';
    return this.#before.has(id) && this.#begun.has(keySuffix) ? 'bypassed' : undefined;
  }

  /** The same, for the step or the nearest one around it that is replayed. */
  replayedAround(id: string, keySuffix: string): Replayed | undefined {
    for (const { outerId, start, retried } of this.#placesAround(id, keySuffix)) {
      const replayed = this.replayedAs(outerId, start);
      const isOfOtherAttempt = retried.some((owner) => owner !== outerId && isWithin(outerId, owner));
      if (replayed && !isOfOtherAttempt) return replayed;
    }
    return undefined;
  }

  /** Whether another attempt followed the one that this key is part of. */
  wasRetried(key: string): boolean {
    return this.#retriedAround(key).length > 0;
  }

  /** Whether the step is part of the work of one around it, in an attempt that another followed. */
  isInSpentAttempt(key: string): boolean {
    return this.#retriedAround(key).some((outerId) => /^\.\d/.test(key.slice(outerId.length)));
  }

  #retriedAround(key: string): string[] {
    const { id, keySuffix } = splitKey(key);
    return [...this.#placesAround(id, keySuffix)].flatMap(({ outerId, start, retried }) =>
      this.retried.has(outerId + start) && !retried.some((owner) => isWithin(outerId, owner)) ? outerId : [],
    );
  }

  /** The actions that were cut off or failed, and that the run did not get past. */
  stops(): (EarlierStepRun & { isCutOff: boolean })[] {
    const failures = [...this.ended.values()].filter(({ status }) => status === 'failed');
    return [...this.cutOff, ...failures.map(({ key }) => key)].flatMap((key) => {
      const { id, keySuffix } = splitKey(key);
      const step = this.steps.get(id);
      if (!step || this.replayedAround(id, keySuffix) || this.wasRetried(key)) return [];
      return { step, keySuffix, isCutOff: this.cutOff.has(key) };
    });
  }

  /** The step and those around it, each with every start of the suffix, and the steps that its rest says were retried. */
  *#placesAround(id: string, keySuffix: string): Generator<{ outerId: string; start: string; retried: string[] }> {
    const starts = startsOf(keySuffix);
    for (let step = this.steps.get(id); step; step = this.#parents.get(step.id))
      for (const start of starts) yield { outerId: step.id, start, retried: retriedIn(keySuffix.slice(start.length)) };
  }
}
