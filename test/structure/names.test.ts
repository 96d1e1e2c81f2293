import { expect, test } from 'vitest';
import { sources } from './sources.ts';

test('no two types share a name', () => {
  const declared = sources.flatMap(({ path, text }) =>
    [...text.matchAll(/^(?:export )?(?:abstract )?(?:interface|type|class) ([A-Z]\w*)/gm)].map(([, name]) => ({
      name,
      path,
    })),
  );
  expect(declared.length).toBeGreaterThan(100);
  expect(
    declared.filter(({ name, path }) => declared.some((other) => other.name === name && other.path !== path)),
  ).toEqual([]);
});

test('what runs steps does not know of dry runs, which are the business of one performer', () => {
  const runsSteps = sources.filter(({ path }) =>
    /^runtime\/(engine|actions|journal|providers|transfer|hosts)\//.test(path),
  );
  expect(runsSteps.length).toBeGreaterThan(100);
  expect(runsSteps.filter(({ text }) => text.includes('dryRun')).map(({ path }) => path)).toEqual([]);
});
