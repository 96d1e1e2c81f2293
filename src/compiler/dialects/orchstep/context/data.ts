import { asText } from '../../go-template/values/convert.ts';
import { field, type GoNamespace } from '../../go-template/values/term.ts';
import { binary, withParameter } from '../../go-template/values/trees.ts';
import { type GoValue, typed } from '../../go-template/values/value.ts';
import { call, list, method, unary } from '../../kit/expr.ts';

const IS_DATA = withParameter('_data', (data) => binary(unary('typeof', data), '===', 'object'));

/** Text that is JSON or YAML, as data. `keep` may have it parsed once for several uses. */
export function dataIn(name: string, text: GoValue, keep = (value: GoValue): GoValue => value): Required<GoNamespace> {
  const parsed = keep(typed.maybe(call('parseYaml', asText(text), null)));
  return {
    name,
    // Plain text has no fields, and is missing as a whole.
    get: (key) => field(parsed, key),
    whole: () => typed.maybe(method(list([parsed]), 'find', IS_DATA)),
  };
}
