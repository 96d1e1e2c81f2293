import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/project.ts';

const sources = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((path) => path.endsWith('.ts') && !path.includes('generated'))
  .map((path) => ({ path, text: readFileSync(join(ROOT, 'src', path), 'utf8') }));

const imports = sources.flatMap(({ path, text }) =>
  [...text.matchAll(/^(?:import|export) (type )?[^;']*'(\.[^']+)';|(typeof )?import\('(\.[^']+)'\)/gm)].map(
    (match) => ({
      from: path,
      to: join(dirname(path), match[2] ?? match[4]),
      onlyTypes: Boolean(match[1] ?? match[3]),
    }),
  ),
);

const shown = (list) => list.map(({ from, to }) => `${from} -> ${to}`);

test('the runtime imports nothing from the compiler or the ways in', () => {
  const own = imports.filter(({ from }) => from.startsWith('runtime/'));
  expect(own.length).toBeGreaterThan(100);
  expect(shown(own.filter(({ to }) => /^(compiler|bundle|cli|ui|mcp)\//.test(to)))).toEqual([]);
});

test('the compiler takes nothing from the runtime that runs steps, reaches hosts or prints', () => {
  const reached = new Set(sources.map(({ path }) => path).filter((path) => path.startsWith('compiler/')));
  const acts = /^runtime\/(engine|actions|hosts|cli|report|transfer|providers)\//;
  const faults = [];
  for (const path of reached) {
    for (const used of imports.filter(({ from, onlyTypes }) => from === path && !onlyTypes)) {
      if (acts.test(used.to)) faults.push(used);
      else reached.add(used.to);
    }
  }
  expect(reached).toContain('values/evaluate.ts');
  expect(shown(faults)).toEqual([]);
});
