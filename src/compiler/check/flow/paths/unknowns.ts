import { ALWAYS, type Formula, type Logic, NEVER } from './logic.ts';

export type Constant = string | number | boolean;

/** Gives the same question the same unknown, which is how two identical conditions are known to agree. */
export class Unknowns {
  readonly #ids = new Map<object, number>();
  readonly #answers = new Map<string, Formula>();
  readonly #subjects = new Map<string, { cases: Map<Constant, Formula>; anyCase: Formula }>();
  /** For each number, the bounds that it was tested against, lowest first. */
  readonly #bounds = new Map<string, { bound: number; orEqual: boolean; holds: Formula }[]>();

  constructor(readonly logic: Logic) {}

  /** A number that stands for this very object in the text of a question. */
  id(thing: object): number {
    if (!this.#ids.has(thing)) this.#ids.set(thing, this.#ids.size);
    return this.#ids.get(thing) ?? 0;
  }

  answer(question: string): Formula {
    const answer = this.#answers.get(question) ?? this.logic.unknown();
    this.#answers.set(question, answer);
    return answer;
  }

  /** The paths on which a number is below a bound. These agree with one another: below 3 implies below 5. */
  below(subject: string, bound: number, orEqual: boolean): Formula {
    const known = this.#bounds.get(subject) ?? [];
    this.#bounds.set(subject, known);
    const at = known.findLastIndex(
      (other) => other.bound < bound || (other.bound === bound && other.orEqual <= orEqual),
    );
    const lower = known[at];
    if (lower?.bound === bound && lower.orEqual === orEqual) return lower.holds;
    const holds = this.logic.choose(this.logic.unknown(), known[at + 1]?.holds ?? ALWAYS, lower?.holds ?? NEVER);
    known.splice(at + 1, 0, { bound, orEqual, holds });
    return holds;
  }

  /** The paths on which a value equals a constant. It equals at most one constant, and at least one of its `choices`. */
  equality(subject: string, constant: Constant, choices?: string[]): Formula {
    const known = this.#subjects.get(subject) ?? { cases: new Map<Constant, Formula>(), anyCase: NEVER };
    this.#subjects.set(subject, known);
    const earlier = known.cases.get(constant);
    if (earlier !== undefined) return earlier;
    const isLast =
      choices?.includes(String(constant)) && choices.every((choice) => choice === constant || known.cases.has(choice));
    const equal = isLast ? this.logic.not(known.anyCase) : this.logic.unless(this.logic.unknown(), known.anyCase);
    known.cases.set(constant, equal);
    known.anyCase = this.logic.or(equal, known.anyCase);
    return equal;
  }
}
