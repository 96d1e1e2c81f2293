import { mistake } from '../../../jinja/errors.ts';
import { limitSize } from '../../../jinja/limits.ts';
import { percentFormat } from '../../../jinja/values/format.ts';
import { str } from '../../../jinja/values/print.ts';
import type { PlayLookup } from './definition.ts';
import { settingsIn } from './words.ts';

const NUMBER = String.raw`0x[\da-f]+|0o?[0-7]+|\d+`;
const SHORT_FORM = new RegExp(
  `^(?:(?<start>${NUMBER})-)?(?<end>${NUMBER})(?:/(?<stride>-?\\d+))?(?::(?<format>.+))?$`,
  'i',
);

function numbersOf(term: string): string[] {
  const settings: Record<string, string | undefined> =
    SHORT_FORM.exec(term)?.groups ?? settingsIn(term, 'sequence', ['start', 'end', 'count', 'stride', 'format']);
  const numberAt = (name: string): number | undefined => {
    const number = settings[name] === undefined ? undefined : Number(settings[name]);
    return number === undefined || Number.isSafeInteger(number) ? number : mistake(`\`${name}\` is no whole number`);
  };
  const [start = 1, end, count, stride = 1] = ['start', 'end', 'count', 'stride'].map(numberAt);
  if ((end === undefined) === (count === undefined)) mistake('a sequence needs `end` or `count`, and not both');
  if (count === 0 || stride === 0) return [];
  const last = end ?? start + ((count ?? 0) - 1) * stride;
  if ((last - start) * stride < 0) mistake('this sequence never reaches its end', 'to count down, give `stride=-1`');
  const length = Math.floor((last - start) / stride) + 1;
  limitSize(length, 'items');
  return Array.from({ length }, (_, at) => percentFormat(settings.format ?? '%d', BigInt(start + at * stride)));
}

export const sequence: PlayLookup = { run: (terms) => terms.map(str).flatMap(numbersOf) };
