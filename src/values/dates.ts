const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const DAY = 86_400_000;

export const DATE_TOKENS: Record<string, string> = {
  YYYY: '%Y',
  YY: '%y',
  MM: '%m',
  DD: '%d',
  HH: '%H',
  hh: '%I',
  mm: '%M',
  ss: '%S',
  SSS: '%3f',
  Z: '%:z',
};

/** Specifiers that stand for others. */
const SHORTHANDS: Record<string, string> = {
  D: '%m/%d/%y',
  x: '%D',
  F: '%Y-%m-%d',
  v: '%e-%b-%Y',
  R: '%H:%M',
  T: '%R:%S',
  X: '%T',
  r: '%I:%M:%S %p',
  c: '%a %b %e %T %Y',
  h: '%b',
  k: '%_H',
  l: '%_I',
  e: '%_d',
  Z: '%:z',
  '::z': '%:z:00',
  '+': '%FT%T%.f%:z',
  t: '\t',
  n: '\n',
};

/** `{now}` and `{now:FORMAT}`, in local time. */
export function formatDate(date: Date, format = 'YYYY-MM-DDTHH:mm:ssZ'): string {
  if (format === 'epoch_ms') return `${date.getTime()}`;
  if (format === 'epoch') return strftime(date, '%s');
  return format.replace(/YYYY|YY|MM|DD|HH|hh|mm|ss|SSS|Z/g, (token) => strftime(date, DATE_TOKENS[token] ?? ''));
}

/** The specifiers of Rust's chrono, which older scenario-rs files use. What is no specifier stays as it is. */
export function strftime(date: Date, format: string): string {
  const fields = fieldsOf(date);
  return format.replace(/%([-_0]?)(\.?[369]?f|:*z|.)/g, (written, flag: string, name: string) => {
    const shorthand = SHORTHANDS[name];
    if (shorthand) return strftime(date, flag ? shorthand.replace('_', flag) : shorthand);
    const field = fields[name] ?? written;
    if (typeof field === 'string') return field;
    return `${field[0]}`.padStart(flag === '-' ? 0 : field[1], flag === '_' ? ' ' : '0');
  });
}

/** Text, or a number and its width. */
function fieldsOf(date: Date): Record<string, string | [number, number]> {
  const { floor, abs } = Math;
  const [year, month, weekday, hour] = [date.getFullYear(), date.getMonth(), date.getDay(), date.getHours()];
  const midnight = Date.UTC(year, month, date.getDate());
  const dayOfYear = (midnight - Date.UTC(year, 0)) / DAY;
  // An ISO week belongs to the year of its Thursday.
  const thursday = midnight + (4 - (weekday || 7)) * DAY;
  const weekYear = new Date(thursday).getUTCFullYear();
  const offset = -date.getTimezoneOffset();
  const zoneHours = (offset < 0 ? '-' : '+') + `${floor(abs(offset) / 60)}`.padStart(2, '0');
  const zoneMinutes = `${abs(offset) % 60}`.padStart(2, '0');
  const milli = `${date.getMilliseconds()}`.padStart(3, '0');
  const [monthName = '', dayName = ''] = [MONTHS[month], DAYS[weekday]];
  return {
    Y: [year, 4],
    C: [floor(year / 100), 2],
    y: [year % 100, 2],
    q: [floor(month / 3) + 1, 1],
    m: [month + 1, 2],
    b: monthName.slice(0, 3),
    B: monthName,
    d: [date.getDate(), 2],
    a: dayName.slice(0, 3),
    A: dayName,
    w: [weekday, 1],
    u: [weekday || 7, 1],
    U: [floor((dayOfYear + 7 - weekday) / 7), 2],
    W: [floor((dayOfYear + 8 - (weekday || 7)) / 7), 2],
    G: [weekYear, 4],
    g: [weekYear % 100, 2],
    V: [floor((thursday - Date.UTC(weekYear, 0)) / DAY / 7) + 1, 2],
    j: [dayOfYear + 1, 3],
    H: [hour, 2],
    I: [hour % 12 || 12, 2],
    P: hour < 12 ? 'am' : 'pm',
    p: hour < 12 ? 'AM' : 'PM',
    M: [date.getMinutes(), 2],
    S: [date.getSeconds(), 2],
    s: [floor(date.getTime() / 1000), 1],
    f: `${milli}000000`,
    '.f': milli === '000' ? '' : `.${milli}`,
    ...Object.fromEntries(
      [3, 6, 9].flatMap((digits) => ['', '.'].map((dot) => [`${dot}${digits}f`, dot + milli.padEnd(digits, '0')])),
    ),
    z: zoneHours + zoneMinutes,
    ':z': `${zoneHours}:${zoneMinutes}`,
    ':::z': zoneHours,
    '%': '%',
  };
}
