import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.ts';
import { ROOT } from '../support/project.ts';

const page = readFileSync(`${ROOT}/docs/command-line.md`, 'utf8');

test.each(COMMANDS)('the manual names scc $name and each of its options', async ({ name, load }) => {
  const words = [`scc ${name}`, ...(await load()).usage.flags.map((flag) => `--${flag.name}`)];
  expect(words.filter((word) => !new RegExp(`${word}(?![\\w-])`).test(page))).toEqual([]);
});
