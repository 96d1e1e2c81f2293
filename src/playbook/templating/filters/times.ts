import { mistake, unsupported } from '../../../jinja/errors.ts';
import { regexEscape } from '../../../jinja/library/regex.ts';
import type { JinjaSignatures } from '../../../jinja/library/signatures.ts';
import { str } from '../../../jinja/values/print.ts';
import { asText, isTrue } from '../../../jinja/values/take.ts';
import type { JinjaValue } from '../../../jinja/values/value.ts';
import { Moment, pythonStrftime } from './moments.ts';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const UP_TO_TWO = String.raw`\d\d?`;

/** What each specifier of Python's `strptime` reads. */
const FIELDS: Record<string, string> = {
  ...Object.fromEntries([...'ymdHIMS'].map((letter) => [letter, UP_TO_TWO])),
  ...Object.fromEntries([...'aAbB'].map((letter) => [letter, '[a-z]+'])),
  Y: String.raw`\d{4}`,
  f: String.raw`\d{1,6}`,
  p: '[ap]m',
  Z: 'UTC|GMT',
};

function patternOf(format: string): RegExp {
  const source = format.replace(/%(.)|(\s+)|./gs, (whole, letter?: string, space?: string) => {
    if (letter === undefined || letter === '%') return space ? String.raw`\s+` : regexEscape(letter ?? whole);
    const field = FIELDS[letter] ?? unsupported(`\`%${letter}\` in \`to_datetime\``, 'cut that part out of the text');
    return `(?<${letter}>${field})`;
  });
  return new RegExp(`^${source}$`, 'i');
}

function toDateTime(text: JinjaValue, format: JinjaValue = '%Y-%m-%d %H:%M:%S'): Moment {
  const misfit = (): never => mistake(`this text is no time of the form ${asText(format)}`);
  const {
    Y,
    y,
    m = '1',
    b,
    B = b,
    d = '1',
    H,
    I,
    p,
    M = '0',
    S = '0',
    f = '',
  } = (patternOf(asText(format)).exec(asText(text)) ?? misfit()).groups ?? {};
  const year = y === undefined ? Number(Y ?? 1900) : Number(y) + (Number(y) < 69 ? 2000 : 1900);
  const month = B === undefined ? Number(m) - 1 : MONTHS.indexOf(B.slice(0, 3).toLowerCase());
  const hour = I === undefined ? Number(H ?? 0) : (Number(I) % 12) + (p?.toLowerCase() === 'pm' ? 12 : 0);
  const date = new Date(Date.UTC(year, month, Number(d), hour, Number(M), Number(S)));
  // A field that is out of its range has moved on into the next.
  if (date.getUTCMonth() !== month || date.getUTCHours() !== hour || date.getUTCMinutes() !== Number(M)) misfit();
  return new Moment(date.getTime() + Number(f.padEnd(6, '0')) / 1000);
}

function formatTime(format: JinjaValue, second: JinjaValue = null, isUtc?: JinjaValue): string {
  const date = second === null ? new Date() : new Date(Math.floor(Number(str(second))) * 1000);
  if (Number.isNaN(date.getTime())) mistake('`strftime` needs a number of seconds');
  return pythonStrftime(date, asText(format), { isUtc: isTrue(isUtc) });
}

export const TIME_FILTERS: JinjaSignatures<JinjaValue> = {
  'to_datetime format?': toDateTime,
  'strftime second? utc?': formatTime,
};
