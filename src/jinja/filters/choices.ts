// The filters that choose between values.
import { mistake } from '../errors.ts';
import type { JinjaSignatures } from '../library/signatures.ts';
import { str } from '../values/print.ts';
import { defined, isTrue } from '../values/take.ts';
import { type JinjaValue, numberIn, typeName, Undefined } from '../values/value.ts';

/** Any other word is false, as in Ansible. */
const toBoolean = (value: JinjaValue): boolean =>
  typeof value === 'string' ? /^(yes|on|1|true)$/i.test(value) : Number(numberIn(defined(value))) === 1;

export const CHOICE_FILTERS: JinjaSignatures<JinjaValue> = {
  'default|d default_value? boolean?': (value: JinjaValue, fallback: JinjaValue = '', whenFalse?: JinjaValue) =>
    value instanceof Undefined || (isTrue(whenFalse) && !isTrue(value)) ? fallback : value,
  'mandatory msg?': (value: JinjaValue, message?: JinjaValue) =>
    value instanceof Undefined && message !== undefined ? mistake(str(message)) : defined(value),
  'ternary true_val false_val none_val?': (
    value: JinjaValue,
    yes: JinjaValue,
    no: JinjaValue,
    none: JinjaValue = null,
  ) => (value === null && none !== null ? none : isTrue(value) ? yes : no),
  bool: (value: JinjaValue) => (value === null ? null : toBoolean(value)),
  type_debug: typeName,
};
