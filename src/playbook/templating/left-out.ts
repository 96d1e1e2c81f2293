// The files of a playbook's folder that its bundle does not hold. To take one for absent would change a run in silence.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { LimitError } from '../../values/errors.ts';

/**
 * Names by their absolute paths; a folder whose content is unknown ends in a slash. Jinja's tests and filters know nothing
 * of a run, and each run unpacks into a folder of its own, so one table serves all.
 */
const LEFT_OUT = new Map<string, string>();

/** `names` start at `root`. What it gives forgets them. */
export function noteLeftOut(root: string, names: string[]): () => void {
  for (const name of names) LEFT_OUT.set(join(root, name), name);
  return () => {
    for (const name of names) LEFT_OUT.delete(join(root, name));
  };
}

/** Whether it is there, or was when the bundle was built. */
export function isKnownFolder(path: string): boolean {
  const inside = `${resolve(path)}/`;
  return existsSync(path) || [...LEFT_OUT.keys()].some((each) => each.startsWith(inside));
}

/** For a path at which nothing has been found. */
export function expectTrulyAbsent(path: string): void {
  const wanted = resolve(path);
  for (const [each, name] of LEFT_OUT) if (`${each}/`.startsWith(`${wanted}/`)) throw didNotTravel(name);
  expectKnownFolder(wanted);
}

/** For a search among the files of one folder. `found` are the names that it has found there. */
export function expectNoneFitting(folder: string, fits: (name: string) => boolean, found: string[]): void {
  const wanted = resolve(folder);
  for (const [each, name] of LEFT_OUT)
    if (!name.endsWith('/') && dirname(each) === wanted && fits(basename(each)) && !found.includes(basename(each)))
      throw didNotTravel(name);
  expectKnownFolder(wanted);
}

function expectKnownFolder(path: string): void {
  for (const [each, name] of LEFT_OUT) if (name.endsWith('/') && `${path}/`.startsWith(each)) throw didNotTravel(name);
}

const didNotTravel = (name: string): LimitError =>
  new LimitError(
    `${name} lay beside the playbook, and is not in the bundle`,
    'move it into `files`, `templates` or `vars`, or let a task name it, and build again',
  );
