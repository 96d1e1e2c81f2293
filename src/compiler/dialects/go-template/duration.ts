import { toDuration } from '../../../values/convert.ts';
import { call, member, method, optionalMember, regex, table } from '../kit/expr.ts';
import { asNumber, asText } from './values/convert.ts';
import { binary, withParameter } from './values/trees.ts';
import { constant, type GoValue, typed } from './values/value.ts';

const DURATION = /^(\d+(\.\d+)?(ms|s|m|h))+$|^\d+(\.\d+)?$/;
const SECONDS_IN = table(Object.entries({ ms: 0.001, s: 1, m: 60, h: 3600 }));

/** The seconds of a number, or of a text such as `1m30s`, for where a duration has to be calculated with. */
export function secondsIn(duration: GoValue): GoValue {
  if (duration.kind === 'number') return asNumber(duration);
  const text = asText(duration);
  if (DURATION.test(String(text.constant))) return constant(toDuration(text.constant, 'the duration') / 1000);
  const parts = call('words', method(text, 'replace', regex('([a-z]+)', 'g'), '$1 '));
  const seconds = withParameter('_part', (part) => {
    const unit = binary(optionalMember(method(part, 'match', '[a-z]+$'), 0), '??', 's');
    return binary(call('parseFloat', part), '*', member(SECONDS_IN, unit));
  });
  return typed.number(call('sum', method(parts, 'map', seconds)));
}
