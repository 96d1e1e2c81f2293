import { canonicalName } from '../../../program/name.ts';
import { literal, type PythonValue, python } from '../python/values/code.ts';
import { ANY } from '../python/values/kinds.ts';
import { itemOf } from '../python/values/operations.ts';
import type { DyngleOperation } from './config.ts';

/** Text is parsed. */
export const asData = (value: PythonValue): PythonValue =>
  ['str', 'any'].includes(value.kind.is) ? python('data', ANY, value) : value;

/** Nothing if it is known to have no such key. */
export function sentField(sent: PythonValue, name: string): PythonValue | undefined {
  const { fields } = sent.kind;
  const key = fields ? [...fields.keys()].find((each) => canonicalName(each) === canonicalName(name)) : name;
  return key === undefined ? undefined : itemOf(sent, literal(key));
}

/** Of data whose keys only the run knows, those that the operation accepts count as sent. */
export const surelySent = (sent: PythonValue | undefined, key: string, { accepts }: DyngleOperation): boolean =>
  sent !== undefined && (sent.kind.fields ? sentField(sent, key) !== undefined : accepts.has(key));
