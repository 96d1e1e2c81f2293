import { call, choice, infix, literal, type PythonValue, python } from '../python/values/code.ts';
import { ANY } from '../python/values/kinds.ts';
import { itemOf, lengthOf } from '../python/values/operations.ts';
import { asData } from './sent.ts';

/** `value.key.key`, where a number is a place in a list. */
export const partOf = (value: PythonValue, keys: string[]): PythonValue =>
  keys.length === 0
    ? value
    : keys.reduce(
        (of, key) => (/^\d+$/.test(key) ? itemOrBlank(of, Number(key)) : itemOf(of, literal(key))),
        asData(value),
      );

/** Past the end of a list there is empty text. */
function itemOrBlank(value: PythonValue, index: number): PythonValue {
  if (value.kind.is === 'dict') return itemOf(value, literal(`${index}`));
  const isPastEnd = infix(lengthOf(value), '<=', index);
  if (value.kind.is === 'list') return choice(isPastEnd, literal(''), itemOf(value, literal(index)));
  const isList = call('Array.isArray', ANY, value);
  return choice(infix(isList, '&&', isPastEnd), literal(''), python('item', ANY, value, index));
}
