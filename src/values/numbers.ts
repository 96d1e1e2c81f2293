import { fail, misfit, type Subject } from './faults.ts';
import { Numeral, type Value } from './value.ts';

export const isNumeric = (value: Value): value is number | Numeral =>
  typeof value === 'number' || value instanceof Numeral;

/** A number, and nothing that merely looks like one. */
export function asNumber(value: Value, what: Subject): number {
  if (!isNumeric(value)) misfit(what, 'a number', value, 'convert text with `Number(…)`');
  return finite(value instanceof Numeral ? value.value : value, what);
}

/** As `asNumber`, but a whole number that a float would round keeps all its digits. */
export function asExact(value: Value, what: Subject): number | bigint {
  const number = asNumber(value, what);
  return !Number.isSafeInteger(number) && /^[+-]?\d+$/.test(`${value}`) ? BigInt(`${value}`) : number;
}

export const fromBigInt = (whole: bigint): number | Numeral =>
  Number.isSafeInteger(Number(whole)) ? Number(whole) : new Numeral(Number(whole), `${whole}`);

export function finite(number: number, what: Subject): number {
  if (!Number.isFinite(number)) fail(what, `gives ${number}, which is not a usable number`);
  return number;
}
