import type { Body } from '../program/index.ts';
import { type Traits, traitsOf } from '../program/traits.ts';
import { listOf, STRING } from '../program/type.ts';
import { operationNamed } from './all.ts';

/**
 * The traits that describe `steps.NAME`, which differ from one operation to the next. They are kept out of `traitsOf`,
 * so that a bundle need not carry every operation.
 */
export function resultTraitsOf(body: Body): Pick<Traits, 'result' | 'reportsChanges'> {
  if (body.action !== 'operation') return traitsOf(body);
  const { traits, result } = operationNamed(body.operation);
  return {
    ...traits,
    result: Object.fromEntries(
      Object.entries(result).map(([name, { type }]) => [name, type === 'list' ? listOf(STRING) : { is: type }]),
    ),
  };
}
