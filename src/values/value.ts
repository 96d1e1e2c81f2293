/** What a variable holds. `undefined` and `null` both mean a missing value. */
export type Value = undefined | null | string | number | boolean | Numeral | Value[] | Table;

export interface Table {
  [key: string]: Value;
}

/** A number that remembers how it was written, so that `1.10` counts as 1.1 and still prints as `1.10`. */
export class Numeral {
  constructor(
    readonly value: number,
    readonly spelling: string,
  ) {}

  toString(): string {
    return this.spelling;
  }

  toJSON(): number {
    return this.value;
  }
}

export const isTable = (value: unknown): value is Table =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Numeral);
