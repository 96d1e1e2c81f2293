import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/project.ts';

const FOLDER = join(ROOT, 'templates/sh');
const FILES = readdirSync(FOLDER, { recursive: true })
  .filter((path) => path.endsWith('.sh'))
  .map((path) => ({ path, code: readFileSync(join(FOLDER, path), 'utf8').replace(/^ *#.*\n/gm, '') }));

const namesIn = (code, pattern) => [...new Set([...code.matchAll(pattern)].map(([, name]) => name))].sort();

test('only the command line, and the resolving of steps for a record, choose a performer', () => {
  const knowing = FILES.filter(({ code }) => /\$\{?_dry_run|_dry_run=|\b[a-z]+_performer\b/.test(code));
  expect(
    knowing
      .map(({ path }) => path)
      .filter((path) => !path.startsWith('performers/'))
      .sort(),
  ).toEqual(['records/resolve-steps.sh', 'start/arguments.sh']);
});

// A `case` that lacks a question would answer yes.
test('every performer answers every question that is asked', () => {
  const asked = namesIn(FILES.map(({ code }) => code).join('\n'), /\bperformer (\w+)/g);
  const performers = FILES.filter(({ path }) => path.startsWith('performers/'));
  expect(performers.length).toBeGreaterThan(1);
  for (const { path, code } of performers)
    expect(namesIn(code, /(?<=^ +(?:\w+ \| )*)(\w+)(?=\)| \| )/gm), path).toEqual(asked);
});
