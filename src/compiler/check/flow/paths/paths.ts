import type { Span } from '../../../../program/index.ts';
import { append } from '../../../append.ts';
import type { Cause } from '../../../diagnostics/catalogue/flow-wording.ts';
import { concurrentBranches, type ParallelBranch } from './branches.ts';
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
export interface PathPosition {
  when: Formula;
  gate?: Gate;
  branch?: ParallelBranch;
}

/** A dead end is a set of paths that exit or fail. A proof looks at only so many, to take a bounded time. */
const OLDEST_ENDS = 2;
const NEWEST_ENDS = 12;
const MOST_ENDS = 48;

/**
 * The steps are walked once, and nothing is copied at a branch. Instead, each thing that happens is logged with the
 * formula of the paths on which it does, over unknowns that stand for conditions, failures and the current host.
 */
export class Paths {
  readonly logic = new Logic();
  readonly #log: PathPosition[] = [];
  /** The dead ends that depend on each unknown. */
  readonly #deadEnds = new Map<number, PathPosition[]>();
  /** The unknowns that each dead end depends on. */
  readonly #unknownsOfEnd = new Map<PathPosition, Set<number>>();

  /** The same place, on the paths where `passes` holds. */
  narrow<Place extends PathPosition>(place: Place, passes: Formula, fork?: Fork): Place {
    const gate = fork ? { passes, fork, outer: place.gate } : place.gate;
    return { ...place, when: this.logic.and(place.when, passes), gate };
  }

  /** Where the log stands now, for `mayFail`. */
  get mark(): number {
    return this.#log.length;
  }

  log<Event extends PathPosition>(event: Event): Event {
    this.#log.push(event);
    return event;
  }

  continueOnlyIf({ when, branch }: PathPosition, condition: Formula): void {
    const end = { when: this.logic.unless(when, condition), branch };
    if (end.when !== NEVER) this.#index(this.log(end));
  }

  /**
   * Allows for a failure at any point since `mark`. An unknown number for each parallel branch says how many of its
   * events happened before the failure, so a later event implies all earlier ones. Gives the paths with no failure.
   */
  mayFail(mark: number, fork: Fork): Formula {
    const branches = new Map<ParallelBranch | undefined, PathPosition[]>();
    for (const event of this.#log.slice(mark)) append(branches, event.branch, event);
    const counters = [...branches.values()].map((logged) => ({ logged, bits: this.logic.bits(logged.length) }));
    const succeeds = this.logic.unknown();
    for (const { logged, bits } of counters) {
      for (const [index, event] of logged.entries()) {
        const passes = this.logic.or(succeeds, this.logic.atLeast(bits, index + 1));
        event.when = this.logic.and(event.when, passes);
        event.gate = { passes, fork, outer: event.gate };
        if (this.#unknownsOfEnd.has(event)) this.#index(event);
      }
    }
    return succeeds;
  }

  /** Whether a run that has come this far can be on one of these paths. */
  isPossible(paths: Formula, branch: ParallelBranch | undefined): boolean {
    if (paths === NEVER || paths === ALWAYS || this.#unknownsOfEnd.size === 0) return paths !== NEVER;
    const unknowns = this.logic.unknownsOf(paths);
    const tried = new Set<PathPosition>();
    let left = paths;
    for (const unknown of unknowns) {
      for (const end of this.#endsOn(unknown, unknowns)) {
        if (tried.has(end) || concurrentBranches(end.branch, branch)) continue;
        left = this.logic.unless(left, end.when);
        if (left === NEVER || tried.add(end).size > MOST_ENDS) return left !== NEVER;
        for (const related of this.#unknownsOfEnd.get(end) ?? []) unknowns.add(related);
      }
    }
    return true;
  }

  /** For the start of another entry point, in which the last one's dead ends do not hold. */
  forgetDeadEnds(): void {
    this.#deadEnds.clear();
    this.#unknownsOfEnd.clear();
  }

  /** The dead ends that depend on an unknown. Where there are many: the oldest, and the newest that bring in no further unknown. */
  #endsOn(unknown: number, asked: Set<number>): PathPosition[] {
    const ends = this.#deadEnds.get(unknown) ?? [];
    if (ends.length <= NEWEST_ENDS) return ends.toReversed();
    const addsNone = (end: PathPosition): boolean =>
      [...(this.#unknownsOfEnd.get(end) ?? [])].every((other) => asked.has(other));
    return [...ends.slice(-NEWEST_ENDS).reverse().filter(addsNone), ...ends.slice(0, OLDEST_ENDS)];
  }

  #index(end: PathPosition): void {
    const known = this.#unknownsOfEnd.get(end);
    const unknowns = this.logic.unknownsOf(end.when);
    for (const unknown of unknowns) if (!known?.has(unknown)) append(this.#deadEnds, unknown, end);
    this.#unknownsOfEnd.set(end, unknowns);
  }
}
