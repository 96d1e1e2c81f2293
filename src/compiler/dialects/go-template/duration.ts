import { toDuration } from '../../../values/convert.ts';
import { type Code, constant, js } from './values/code.ts';
import { asNumber, asText } from './values/convert.ts';

const DURATION = /^(\d+(\.\d+)?(ms|s|m|h))+$|^\d+(\.\d+)?$/;
const SECONDS_IN = '{ ms: 0.001, s: 1, m: 60, h: 3600 }';

/** The seconds of a number, or of a text such as `1m30s`, for where a duration has to be calculated with. */
export function secondsIn(duration: Code): Code {
  if (duration.kind === 'number') return asNumber(duration);
  const text = asText(duration);
  if (DURATION.test(String(text.constant))) return constant(toDuration(text.constant, 'the duration') / 1000);
  const parts = js.texts`words(${text}.replace(/([a-z]+)/g, "$1 "))`;
  const seconds = js.number`parseFloat(_part) * ${SECONDS_IN}[_part.match("[a-z]+$")?.[0] ?? "s"]`;
  return js.number`sum(${parts}.map(_part => ${seconds}))`;
}
