import { type Dirent, existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A workspace may be a whole home folder. Those nearest its top are kept. */
const MOST_ENTRIES = 20_000;
const PASSED_OVER = /\/(?:\.git|\.hg|\.svn|\.cache|\.tox|\.?venv|node_modules|__pycache__)(?:\/|$)/;
const TOP_OF_PROJECT = ['.git', 'ansible.cfg'];
const SCENARIOS = ['scenario.toml', 'scenario.yaml', 'scenario.yml'];
/** What lies in one of these belongs to a scenario or a playbook beside it. */
const INNER_FOLDER = /\/(?:roles|tasks|handlers|templates|vars|group_vars|host_vars)\/.*/;

export const isPassedOver = (path: string): boolean => PASSED_OVER.test(path);

/** The paths of a folder's files, at any depth. Links to folders are not followed. */
export function filesBelow(top: string): string[] {
  const [folders, files] = [[top], [] as string[]];
  // The list grows as it is walked.
  for (const folder of folders) {
    if (folders.length + files.length > MOST_ENTRIES) break;
    for (const entry of entriesIn(folder))
      if (!isPassedOver(`/${entry.name}`)) (entry.isDirectory() ? folders : files).push(join(folder, entry.name));
  }
  return files;
}

export function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** For a file outside the editor's folders: where what uses it would be. */
export function projectAround(path: string): string {
  const above: string[] = [];
  for (let folder = dirname(path); folder !== dirname(folder); folder = dirname(folder)) above.push(folder);
  const holding = (names: string[]): string | undefined =>
    above.find((folder) => names.some((name) => existsSync(join(folder, name))));
  return (
    holding(TOP_OF_PROJECT) ??
    holding(SCENARIOS) ??
    (INNER_FOLDER.test(path) ? path.replace(INNER_FOLDER, '') || '/' : dirname(path))
  );
}
