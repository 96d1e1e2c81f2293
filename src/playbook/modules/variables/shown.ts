import { FILTERS } from '../../../jinja/filters/index.ts';
import { str } from '../../../jinja/values/print.ts';
import { Dict, type JinjaValue } from '../../../jinja/values/value.ts';
import type { TaskValues } from '../../task-values.ts';

const READABLE = new Map<string, JinjaValue>([
  ['indent', 2n],
  ['ensure_ascii', false],
]);

/** A message or a value for people to read, without its secrets. */
export function shownText(value: JinjaValue, values: TaskValues): string {
  const masked = values.masked(value);
  const isData = Array.isArray(masked) || masked instanceof Dict;
  return str(isData ? FILTERS.call('to_json', { args: [], named: READABLE }, masked) : masked);
}
