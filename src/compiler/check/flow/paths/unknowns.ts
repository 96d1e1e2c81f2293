import type { Constant } from '../names/scope.ts';
import { type Formula, type Logic, NEVER } from './logic.ts';

/** Gives the same question the same unknown, which is how two identical conditions are known to agree. */
export class Unknowns {
  readonly #ids = new Map<object, number>();
  readonly #answers = new Map<string, Formula>();
  readonly #subjects = new Map<string, { cases: Map<Constant, Formula>; anyCase: Formula }>();

  constructor(readonly logic: Logic) {}

  /** A part of a question that stands for this very object. */
  id(thing: object): number {
    if (!this.#ids.has(thing)) this.#ids.set(thing, this.#ids.size);
    return this.#ids.get(thing) ?? 0;
  }

  answer(question: string): Formula {
    const answer = this.#answers.get(question) ?? this.logic.unknown();
    this.#answers.set(question, answer);
    return answer;
  }

  /** A value equals one constant at most, and one at least of its `choices`. */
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
