import type { Span } from '../../../../program/index.ts';
import { append } from '../../../append.ts';
import type { Cause } from '../../../diagnostics/catalogue/flow-wording.ts';
import { type Lane, rivals } from './lanes.ts';
import { ALWAYS, type Formula, Logic, NEVER } from './logic.ts';

/** Something that decides whether steps run. A failure's cause changes as the walk passes each of its handlers. */
export interface Fork {
  cause: Cause;
  at: Span;
}

/** What must hold for a place to be reached, innermost first. */
export interface Gate {
  passes: Formula;
  fork: Fork;
  outer?: Gate;
}

/** Where in a run something is: on which paths, and in which branch of a `parallel`. */
export interface Position {
  when: Formula;
  gate?: Gate;
  lane?: Lane;
}

/** How far a proof looks among the dead ends, so that each takes a bounded time. */
const OLDEST_ENDS = 2;
const NEWEST_ENDS = 12;
const MOST_ENDS = 48;

/**
 * The steps are walked once, and nothing is copied at a branch. Instead, each thing that happens is logged with the
 * formula of the paths on which it does, over unknowns that stand for conditions, failures and the current host.
 */
export class Paths {
  readonly logic = new Logic();
  readonly #log: Position[] = [];
  /** Paths that do not get this far, since they exit or fail; by the unknowns that they depend on. */
  readonly #deadEnds = new Map<number, Position[]>();
  readonly #indexed = new Map<Position, Set<number>>();

  /** The same place, on the paths where `passes` holds. */
  narrow<Place extends Position>(place: Place, passes: Formula, fork?: Fork): Place {
    const gate = fork ? { passes, fork, outer: place.gate } : place.gate;
    return { ...place, when: this.logic.and(place.when, passes), gate };
  }

  get mark(): number {
    return this.#log.length;
  }

  log<Happening extends Position>(happening: Happening): Happening {
    this.#log.push(happening);
    return happening;
  }

  /** The run goes on from here only if `condition` holds. */
  insist({ when, lane }: Position, condition: Formula): void {
    const end = { when: this.logic.unless(when, condition), lane };
    if (end.when !== NEVER) this.#index(this.log(end));
  }

  /**
   * Allows for a failure at any point since `mark`: what was logged there has happened only if the run got that far,
   * which a counter for each branch stands for. Gives the formula of getting through.
   */
  mayFail(mark: number, fork: Fork): Formula {
    const lanes = new Map<Lane | undefined, Position[]>();
    for (const happening of this.#log.slice(mark)) append(lanes, happening.lane, happening);
    const counters = [...lanes.values()].map((logged) => ({ logged, bits: this.logic.bits(logged.length) }));
    const succeeds = this.logic.unknown();
    for (const { logged, bits } of counters) {
      for (const [index, happening] of logged.entries()) {
        const passes = this.logic.or(succeeds, this.logic.atLeast(bits, index + 1));
        happening.when = this.logic.and(happening.when, passes);
        happening.gate = { passes, fork, outer: happening.gate };
        if (this.#indexed.has(happening)) this.#index(happening);
      }
    }
    return succeeds;
  }

  /** Whether a run that has come this far can be on one of these paths. */
  possible(paths: Formula, lane: Lane | undefined): boolean {
    if (paths === NEVER || paths === ALWAYS || this.#indexed.size === 0) return paths !== NEVER;
    const unknowns = this.logic.unknownsOf(paths);
    const tried = new Set<Position>();
    let left = paths;
    for (const unknown of unknowns) {
      for (const end of this.#endsOn(unknown, unknowns)) {
        if (tried.has(end) || rivals(end.lane, lane)) continue;
        left = this.logic.unless(left, end.when);
        if (left === NEVER || tried.add(end).size > MOST_ENDS) return left !== NEVER;
        for (const related of this.#indexed.get(end) ?? []) unknowns.add(related);
      }
    }
    return true;
  }

  /** What ended one entry point says nothing of the next. */
  forgetDeadEnds(): void {
    this.#deadEnds.clear();
    this.#indexed.clear();
  }

  /** The dead ends that depend on an unknown. Where there are many: the oldest, and the newest that bring in no further unknown. */
  #endsOn(unknown: number, asked: Set<number>): Position[] {
    const ends = this.#deadEnds.get(unknown) ?? [];
    if (ends.length <= NEWEST_ENDS) return ends.toReversed();
    const addsNone = (end: Position): boolean => [...(this.#indexed.get(end) ?? [])].every((other) => asked.has(other));
    return [...ends.slice(-NEWEST_ENDS).reverse().filter(addsNone), ...ends.slice(0, OLDEST_ENDS)];
  }

  #index(end: Position): void {
    const known = this.#indexed.get(end);
    const unknowns = this.logic.unknownsOf(end.when);
    for (const unknown of unknowns) if (!known?.has(unknown)) append(this.#deadEnds, unknown, end);
    this.#indexed.set(end, unknowns);
  }
}
