import { RunError } from '../../../../values/errors.ts';
import type { ModuleOptions } from '../../definition.ts';

/** As the operation `file` takes them. */
export type PathTimes = { modified?: string; accessed?: string };

export const timesIn = (options: ModuleOptions, usual: 'now' | 'preserve'): PathTimes => ({
  modified: timeIn(options, 'modification_time', usual),
  accessed: timeIn(options, 'access_time', usual),
});

const DIGITS: Record<string, string> = {
  '%Y': '(?<year>\\d{4})',
  '%m': '(?<month>1[0-2]|0?[1-9])',
  '%d': '(?<day>3[01]|[12]\\d|0?[1-9])',
  '%H': '(?<hour>2[0-3]|[01]?\\d)',
  '%M': '(?<minute>[0-5]?\\d)',
  '%S': '(?<second>[0-5]?\\d)',
};

function timeIn(options: ModuleOptions, name: string, usual: string): string | undefined {
  const text = options.text(name) ?? usual;
  if (text === 'preserve') return undefined;
  if (text === 'now') return text;
  const format = options.text(`${name}_format`) ?? '';
  const pattern = format.replace(/%.|[^\w]/gs, (piece) => {
    if (!piece.startsWith('%')) return `\\${piece}`;
    if (DIGITS[piece]) return DIGITS[piece];
    throw new RunError(`scc lacks ${piece} in \`${name}_format\``, `it has ${Object.keys(DIGITS).join(' ')}`);
  });
  const parts = new RegExp(`^${pattern}$`).exec(text)?.groups;
  if (!parts) throw new RunError(`\`${name}\` is "${text}", which does not have the form ${format}`);
  const two = (part: string, otherwise: string): string => (parts[part] ?? otherwise).padStart(2, '0');
  const day = [parts.year ?? '1900', two('month', '1'), two('day', '1')];
  return `${day.join('-')}T${['hour', 'minute', 'second'].map((part) => two(part, '0')).join(':')}`;
}
