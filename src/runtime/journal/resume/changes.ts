// How this run differs from an earlier one, in words for the operator.

import type { Entry, Input } from '../../../program/index.ts';
import { RunError } from '../../../values/errors.ts';
import { convertInput } from '../../../values/input.ts';
import type { Value } from '../../../values/value.ts';
import type { Run } from '../../engine/frame.ts';
import { settingsOf } from '../identity.ts';
import { type Header, restore, store } from '../records.ts';
import { allInputs, givenNow } from './inputs.ts';

export function programChanges(
  before: Header['program'],
  now: Header['program'],
  { body }: Entry,
  hasSite: boolean,
): string[] {
  const labels = new Map(body.steps.map(({ id, label }) => [`step ${id}`, ` ("${label}")`]));
  const parts = Object.keys({ ...now, ...before }).filter((part) => before[part] !== now[part]);
  if (parts.length === 0) return [];
  if (hasSite && parts.join() === 'hosts') return ['the inventory has changed'];
  const named = parts.slice(0, 3).map((part) => part + (labels.get(part) ?? ''));
  return [`the scenario has changed, in ${named.join(', ')}${parts.length > 3 ? ` and ${parts.length - 3} more` : ''}`];
}

export function settingChanges({ settings }: Header, { options }: Run): string[] {
  const shown = (words: (string | null)[]): string =>
    words.length > 0 ? `"${words.map((word) => word ?? '***').join(' ')}"` : 'not given';
  return Object.entries(settingsOf(options)).flatMap(([name, now]) => {
    const before = settings[name] ?? [];
    if (before.length === now.length && before.every((word, at) => word === null || word === now[at])) return [];
    const masked = now.map((word, at) => (before[at] === null ? null : word));
    return [`${name} changed from ${shown(before)} to ${shown(masked)}`];
  });
}

export function inputChanges({ inputs }: Header, entry: Entry, run: Run): string[] {
  return allInputs(entry, run).flatMap((input) => {
    const given = givenNow(input, run);
    if (!given || !Object.hasOwn(inputs, input.name)) return [];
    const [before, now] = [restore(inputs[input.name] ?? null), given.value].map((value) =>
      converted(input, value, run),
    );
    if (JSON.stringify(store(before)) === JSON.stringify(store(now))) return [];
    const shown = (value: Value): string => JSON.stringify(value ?? null);
    return [`input ${input.written} changed from ${shown(before)} to ${shown(now)}`];
  });
}

function converted(input: Input, value: Value, { home }: Run): Value {
  try {
    return convertInput(input, value, { home });
  } catch (error) {
    if (error instanceof RunError) return value;
    throw error;
  }
}
