import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../support/project.ts';

/** Every TypeScript file, by its path below src. */
export const sources = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((path) => /\.tsx?$/.test(path) && !path.includes('generated'))
  .map((path) => ({ path, text: readFileSync(join(ROOT, 'src', path), 'utf8') }));

/** Static or dynamic, of values or of types. */
export const imports = sources.flatMap(({ path, text }) =>
  [...text.matchAll(/(?:from |import |import\()['`](\.[^'`]+\.tsx?)['`]/g)].map(([, specifier]) => ({
    from: path,
    to: join(dirname(path), specifier),
  })),
);

/** The two entries of one folder that an import runs between. A folder's name ends in a slash. */
function siblingsOf({ from, to }) {
  const [left, right] = [from.split('/'), to.split('/')];
  const depth = left.findIndex((name, index) => name !== right[index]);
  return [left, right].map((names) => names.slice(0, depth + 1).join('/') + (names.length > depth + 1 ? '/' : ''));
}

/** The groups of files and folders, side by side, in which each reaches every other by imports. */
export function circlesIn(edges) {
  const targets = new Map();
  for (const [from, to] of edges.map(siblingsOf)) targets.set(from, (targets.get(from) ?? new Set()).add(to));
  const reachedFrom = (start) => {
    const reached = new Set(targets.get(start));
    for (const next of reached) for (const further of targets.get(next) ?? []) reached.add(further);
    return reached;
  };
  const reach = new Map([...targets.keys()].map((entry) => [entry, reachedFrom(entry)]));
  const circles = [...reach].map(([entry, reached]) => [...reached].filter((other) => reach.get(other)?.has(entry)));
  return [...new Set(circles.map((members) => members.sort().join(' ')))]
    .filter(Boolean)
    .map((line) => line.split(' '));
}
