// What the laws on folders and those on machines have in common.
import { expect } from 'vitest';
import { OPERATIONS } from '../../src/operations/all.ts';
import { lines } from '../support/project.ts';
import { observe } from './cases.ts';

export const expected = ({ changes = [], error, result = {} }) => ({
  changed: changes.length > 0,
  changes,
  error: error && expect.stringContaining(error),
  result,
});

export const makesChanges = ({ changes = [] }) => changes.length > 0;

export const NAMES = Object.keys(OPERATIONS);

/** The run has made the changes of these cases, and has reversed all but those that say why it cannot. */
export function expectRollback(ended, cases) {
  const events = lines(ended).map(JSON.parse);
  for (const [index, each] of cases.entries()) expect.soft(observe(events, index).changed, each.case).toBe(true);
  const reasons = cases.flatMap(({ irreversible = [] }) => irreversible).reverse();
  const failures = JSON.stringify(events.at(-1)).match(/not reversed on (?:[^"\\]|\\.)*/g) ?? [];
  expect.soft([...new Set(failures)]).toEqual(reasons.map((reason) => expect.stringContaining(reason)));
  expect.soft(ended.code, ended.stderr).toBe(reasons.length > 0 ? 5 : 1);
}
