// Python's `datetime` and `timedelta`, as far as playbooks use them: they print, compare, subtract and format.
import { mistake } from '../../../jinja/errors.ts';
import { operate } from '../../../jinja/values/operators.ts';
import { asText } from '../../../jinja/values/take.ts';
import { Callable, type JinjaValue, Namespace } from '../../../jinja/values/value.ts';
import { strftime } from '../../../values/dates.ts';

const MINUTE = 60_000;
const DAY = 86_400_000;

const twoDigits = (number: number): string => `${Math.floor(number)}`.padStart(2, '0');
const fractionOf = (milliseconds: number): string =>
  milliseconds % 1000 === 0 ? '' : `.${`${milliseconds % 1000}`.padStart(3, '0')}000`;

/** What the `strftime` of the language spells in another way than Python's. */
export function pythonStrftime(date: Date, format: string, { isUtc = false } = {}): string {
  const zone = isUtc ? 'UTC' : (date.toLocaleString('en', { timeZoneName: 'short' }).split(' ').at(-1) ?? '');
  const own: Record<string, string> = { '%f': '%6f', '%Z': zone, '%s': `${Math.floor(date.getTime() / 1000)}` };
  if (isUtc) own['%z'] = '+0000';
  const shown = isUtc ? localDateOf(date.getTime()) : date;
  return strftime(
    shown,
    format.replace(/%./g, (specifier) => own[specifier] ?? specifier),
  );
}

/** The local time whose clock shows what a clock in UTC shows at this time. */
const localDateOf = (clock: number): Date => new Date(new Date(clock).toISOString().slice(0, -1));

/** A date and a time with no zone. `clock` counts milliseconds as if it were in UTC. */
export class Moment extends Namespace {
  constructor(readonly clock: number) {
    const date = new Date(clock);
    const iso = date.toISOString().slice(0, 19) + fractionOf(date.getUTCMilliseconds());
    const formatted = (format: JinjaValue = null): string =>
      pythonStrftime(
        localDateOf(clock),
        asText(format).replace(/%./g, (each) => (/[zZ]/.test(each) ? '' : each)),
      );
    const attributes = {
      year: BigInt(date.getUTCFullYear()),
      month: BigInt(date.getUTCMonth() + 1),
      day: BigInt(date.getUTCDate()),
      hour: BigInt(date.getUTCHours()),
      minute: BigInt(date.getUTCMinutes()),
      second: BigInt(date.getUTCSeconds()),
      microsecond: BigInt(date.getUTCMilliseconds() * 1000),
      strftime: new Callable(({ args }) => formatted(args[0])),
      isoformat: new Callable(() => iso),
      timestamp: new Callable(() => localDateOf(clock).getTime() / 1000),
      weekday: new Callable(() => BigInt((date.getUTCDay() + 6) % 7)),
      isoweekday: new Callable(() => BigInt(date.getUTCDay() || 7)),
    };
    super(new Map<string, JinjaValue>(Object.entries(attributes)), undefined, iso.replace('T', ' '));
  }

  static local(date: Date): Moment {
    return new Moment(date.getTime() - date.getTimezoneOffset() * MINUTE);
  }
}

export class TimeDifference extends Namespace {
  constructor(readonly clock: number) {
    const days = Math.floor(clock / DAY);
    const rest = clock - days * DAY;
    const time = `${Math.floor(rest / MINUTE / 60)}:${twoDigits((rest / MINUTE) % 60)}:${twoDigits((rest / 1000) % 60)}`;
    const attributes = {
      days: BigInt(days),
      seconds: BigInt(Math.floor(rest / 1000)),
      microseconds: BigInt((rest % 1000) * 1000),
      total_seconds: new Callable(() => clock / 1000),
    };
    const dayCount = days === 0 ? '' : `${days} day${Math.abs(days) === 1 ? '' : 's'}, `;
    super(new Map<string, JinjaValue>(Object.entries(attributes)), undefined, dayCount + time + fractionOf(rest));
  }
}

type Time = Moment | TimeDifference;

export const isTime = (value: JinjaValue): value is Time => value instanceof Moment || value instanceof TimeDifference;

export function operateOnTimes(operator: string, left: Time, right: Time): JinjaValue {
  const [isLeftMoment, isRightMoment] = [left instanceof Moment, right instanceof Moment];
  if (operator === '~') return operate(operator, left, right);
  if (/^[<>=!]/.test(operator) && isLeftMoment === isRightMoment) return operate(operator, left.clock, right.clock);
  const isSum = operator === '+' && !(isLeftMoment && isRightMoment);
  const isDifference = operator === '-' && (isLeftMoment || !isRightMoment);
  if (!isSum && !isDifference) mistake(`\`${operator}\` does not work on these times`);
  const clock = isSum ? left.clock + right.clock : left.clock - right.clock;
  return isLeftMoment === isRightMoment ? new TimeDifference(clock) : new Moment(clock);
}
