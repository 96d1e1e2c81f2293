import type { Entry, Step } from '../../../program/index.ts';
import { allSteps, childSteps, topSteps } from '../../../program/walk.ts';
import type { Ended, Passed, Stored } from '../records.ts';
import type { Cut } from './from.ts';
import { isWithin, retriedIn, splitKey, startsOf } from './keys.ts';
import type { StepRecord } from './read.ts';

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
  readonly #parents = new Map<string, Step>();
  readonly #before: Set<string>;
  /** Hosts and iterations that had begun, of the steps around that of `--from`. */
  readonly #begun = new Set(['']);

  /** `everything` holds the records that `--from` dropped too. */
  constructor(records: StepRecord[], entry: Entry, cut: Cut | undefined, everything: StepRecord[]) {
    for (const step of allSteps(topSteps(entry))) {
      this.steps.set(step.id, step);
      for (const child of childSteps(step)) this.#parents.set(child.id, step);
    }
    for (const record of records) this.#take(record);
    this.#before = new Set(cut?.before.map(({ id }) => id));
    const inside = new Set(allSteps(cut?.around.slice(0, 1) ?? []));
    for (const { type, key } of everything) {
      const { id, trail } = splitKey(key);
      if (type === 'started' && inside.has(this.steps.get(id) as Step))
        for (const start of startsOf(trail)) this.#begun.add(start);
    }
  }

  #take(record: StepRecord): void {
    const { key } = record;
    if (record.type === 'passed') this.passed.set(key, record);
    else if (record.type === 'drawn' || record.type === 'seen') this[record.type].set(key, record.value);
    else if (record.type === 'retried') this.retried.add(key);
    else if (record.type === 'started') {
      this.cutOff.add(key);
      this.ended.delete(key);
    } else if (record.type === 'ended') {
      this.cutOff.delete(key);
      this.ended.set(key, record);
    }
  }

  /** `over` is a step that `--from` steps over. A host or iteration that had not begun runs all its steps. */
  pastOf(id: string, trail: string): 'done' | 'over' | undefined {
    const status = this.passed.get(id + trail)?.status;
    if (status) return status === 'over' ? 'over' : 'done';
    return this.#before.has(id) && this.#begun.has(trail) ? 'over' : undefined;
  }

  /** The same, for the step or the nearest one around it that is in the past. */
  pastAround(id: string, trail: string): 'done' | 'over' | undefined {
    for (const { outerId, start, retried } of this.#placesAround(id, trail)) {
      const past = this.pastOf(outerId, start);
      const isOfOtherAttempt = retried.some((owner) => owner !== outerId && isWithin(outerId, owner));
      if (past && !isOfOtherAttempt) return past;
    }
    return undefined;
  }

  /** Whether another attempt followed the one that this key is part of. */
  wasRetried(key: string): boolean {
    const { id, trail } = splitKey(key);
    return [...this.#placesAround(id, trail)].some(
      ({ outerId, start, retried }) =>
        this.retried.has(outerId + start) && !retried.some((owner) => isWithin(outerId, owner)),
    );
  }

  /** The step and those around it, each with every start of the trail, and the steps that its rest says were retried. */
  *#placesAround(id: string, trail: string): Generator<{ outerId: string; start: string; retried: string[] }> {
    const starts = startsOf(trail);
    for (let step = this.steps.get(id); step; step = this.#parents.get(step.id))
      for (const start of starts) yield { outerId: step.id, start, retried: retriedIn(trail.slice(start.length)) };
  }
}
