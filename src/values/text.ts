import { isMissing, misfit, type Subject } from './faults.ts';
import { toJson } from './json.ts';
import { isTable, type Value } from './value.ts';

/** A value as it appears in text: a list or table as compact JSON, and a missing value as an error. */
export function toText(value: Value, what: Subject = 'the value'): string {
  if (isMissing(value)) misfit(what, 'text', value);
  return Array.isArray(value) || isTable(value) ? toJson(value) : `${value}`;
}
