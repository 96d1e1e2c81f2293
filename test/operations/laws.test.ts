import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { OPERATIONS } from '../../src/operations/all.ts';
import { busyBoxPath } from '../shell-target/busybox.ts';
import { lines, TARGETS } from '../support/project.ts';
import { casesOf, listing, observe, stage } from './cases.ts';

const WAYS = [...TARGETS.map((target) => [target, 'GNU']), ['interpret', 'BusyBox'], ['sh', 'BusyBox']];

const expected = ({ changes = [], error, result = {} }) => ({
  changed: changes.length > 0,
  changes,
  error: error && expect.stringContaining(error),
  result,
});

describe.each(Object.keys(OPERATIONS))('%s', (operation) => {
  const cases = casesOf(operation);

  test.each(WAYS)('does what its cases say, and then nothing more (%s, %s tools)', async (target, tools) => {
    const p = stage(operation, cases);
    const env = tools === 'BusyBox' ? { PATH: busyBoxPath(p.home) } : {};
    const [program, ...words] = await p.command(target);
    const start = tools === 'BusyBox' && target === 'sh' ? join(env.PATH, 'sh') : program;
    const run = async () => {
      const argv = ['/bin/sh', '-c', 'umask 022; exec "$@"', 'sh', start, ...words, '--format', 'json'];
      const ended = await p.spawn(argv, { env }).done;
      expect(ended.code, ended.stderr).toBe(0);
      return { events: lines(ended).map(JSON.parse), listings: p.folders.map((folder) => listing(folder)) };
    };
    const before = p.folders.map((folder) => listing(folder));
    const [first, second] = [await run(), await run()];

    expect(cases.length).toBeGreaterThan(0);
    for (const [index, each] of cases.entries()) {
      const folder = p.folders[index];
      expect(observe(first.events, index, folder, Object.keys(each.result ?? {})), each.case).toEqual(expected(each));
      expect(first.listings[index], each.case).toEqual(each.after ?? before[index]);
      expect(observe(second.events, index, folder), each.case).toEqual(expected({ error: each.error }));
    }
    expect(second.listings).toEqual(first.listings);
  });
});
