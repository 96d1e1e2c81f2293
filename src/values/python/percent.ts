import { fail, type Subject } from '../faults.ts';
import { asNumber } from '../numbers.ts';
import { isTable, type Value } from '../value.ts';
import { format, repr, str } from './print.ts';
import { isFloat } from './types.ts';

const FIELD = /%(?:\(([^)]*)\))?([-+ 0#]*)(\d*)(\.\d*)?(.?)/gs;

/** A field such as `%(name)-8s`. `spec` says the same to Python's `format`. */
export interface PercentField {
  key?: string;
  type: string;
  spec: string;
}

export function fillPercentFields(template: string, fill: (field: PercentField) => string): string {
  return template.replace(FIELD, (_, key: string | undefined, flags: string, width, precision = '', type: string) => {
    if (type === '%') return '%';
    const size = width + (precision === '.' ? '.0' : precision);
    const align = flags.includes('-') ? '<' : '';
    if (type === 's' || type === 'r') return fill({ key, type, spec: `${align || '>'}${size}s` });
    const sign = ['+', ' '].find((flag) => flags.includes(flag)) ?? '';
    const marks = `${align}${sign}${flags.includes('#') ? '#' : ''}${flags.includes('0') && !align ? '0' : ''}`;
    return fill({ key, type, spec: marks + size + type.replace('i', 'd') });
  });
}

/** `template % values` */
export function percent(template: string, values: Value, what: Subject): string {
  const queue = Array.isArray(values) ? [...values] : [values];
  return fillPercentFields(template, ({ key, type, spec }) => {
    if (type === '') fail(`"${template}"`, 'ends in a lone %', 'write %% for the sign itself');
    const given = key && isTable(values) ? values[key] : queue.shift();
    if (spec.endsWith('s')) return format((type === 'r' ? repr : str)(given, what), spec, what);
    return format(spec.endsWith('d') && isFloat(given) ? Math.trunc(asNumber(given, what)) : given, spec, what);
  });
}
