// A playbook's values before any template in them is filled in.
import { Dict, type JinjaValue } from '../jinja/values/value.ts';
import type { PlayData, PlayEntry } from '../program/playbook.ts';

export type PlayTable = Extract<PlayData, { pairs: unknown }>;

export const isPlayTable = (data: PlayData | undefined): data is PlayTable =>
  typeof data === 'object' && data !== null && 'pairs' in data;

export const isTemplate = (text: string): boolean => /\{[{%#]/.test(text);

export const entryNamed = (entries: PlayEntry[], key: string): PlayEntry | undefined =>
  entries.find((entry) => entry.key === key);

/** The text of an entry, unless it is a template or no text at all. */
export function fixedText(entry: PlayEntry | undefined): string | undefined {
  const value = entry && fixedValue(entry.data);
  return typeof value === 'string' ? value : undefined;
}

/** The value of data that is the same in every run. Undefined if it holds a template, or is encrypted. */
export function fixedValue(data: PlayData): JinjaValue | undefined {
  if (typeof data === 'string') return isTemplate(data) ? undefined : data;
  if (typeof data === 'number') return BigInt(data);
  if (data === null || typeof data === 'boolean') return data;
  if (Array.isArray(data)) {
    const items = data.map(fixedValue);
    return items.every((item) => item !== undefined) ? items : undefined;
  }
  if ('float' in data) return data.float;
  if ('largeInteger' in data) return BigInt(data.largeInteger);
  if ('unsafe' in data) return data.unsafe;
  if ('vault' in data) return undefined;
  const table = new Dict();
  for (const pair of data.pairs) {
    const [key, value] = pair.map(fixedValue);
    if (key === undefined || value === undefined) return undefined;
    table.set(key, value);
  }
  return table;
}

/** Every text in it that may be a template. */
export function textsIn(data: PlayData): string[] {
  if (typeof data === 'string') return [data];
  if (Array.isArray(data)) return data.flatMap(textsIn);
  return isPlayTable(data) ? data.pairs.flatMap(([, value]) => textsIn(value)) : [];
}
