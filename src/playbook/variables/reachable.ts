// All the text that a run may take for a template, as far as that can be known at its start.
import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Playbook, PlayTask } from '../../program/playbook.ts';
import { RunError } from '../../values/errors.ts';
import { VAULT_HEADER } from '../../vault/format.ts';
import type { PlayFiles } from '../templating/local-files.ts';

/** Past these, nothing is known, and every fact is gathered. A larger file is taken to be no template. */
const MOST_FILES = 5000;
const LARGEST_TEMPLATE = 2 ** 20;

const NO_TEMPLATES = /^\.|^(?:node_modules|molecule)$|\.(?:cjs|md|rst)$/;
const USUAL_FOLDERS = ['group_vars', 'host_vars', 'vars', 'defaults', 'templates', 'files'];

/** Undefined if there are too many. */
function filesBelow(folders: string[]): string[] | undefined {
  const [pending, files] = [new Set(folders), new Set<string>()];
  for (const path of pending) {
    if (pending.size > MOST_FILES) return undefined;
    try {
      const stats = statSync(path);
      if (stats.isFile() && stats.size <= LARGEST_TEMPLATE) files.add(path);
      if (stats.isDirectory())
        for (const name of readdirSync(path)) if (!NO_TEMPLATES.test(name)) pending.add(join(path, name));
    } catch {
      // What cannot be read is no template either.
    }
  }
  return [...files];
}

const ownFolders = (playbook: Playbook, root: string): string[] =>
  [...playbook.plays.map(({ folder }) => folder), ...Object.keys(playbook.roles)].map((folder) =>
    resolve(root, folder),
  );

function stringsOf(part: unknown): string[] {
  if (typeof part === 'string') return [part];
  return typeof part === 'object' && part !== null ? Object.values(part).flatMap(stringsOf) : [];
}

/** All the facts are then read, as that variable. */
function registersFacts(part: unknown): boolean {
  if (typeof part !== 'object' || part === null) return false;
  const { module = '', keywords = [] } = part as Partial<PlayTask>;
  const isOne = ['setup', 'gather_facts'].includes(module) && keywords.some(({ key }) => key === 'register');
  return isOne || Object.values(part).some(registersFacts);
}

/** Undefined if it cannot be told. `otherPaths` are files and folders beside the playbook's own. */
export function reachableTexts(playbook: Playbook, otherPaths: string[], files: PlayFiles): string[] | undefined {
  if (registersFacts(playbook)) return undefined;
  const textOf = (path: string): string => {
    try {
      return files.readText(path).text;
    } catch (error) {
      if (error instanceof RunError) return '';
      throw error;
    }
  };
  const paths = filesBelow([...ownFolders(playbook, files.root), ...otherPaths]);
  return paths && [...stringsOf(playbook), ...paths.map(textOf)];
}

/** Whether the run may meet something encrypted. Templates cannot wait for an answer, so it asks before it starts. */
export function mayNeedVault(playbook: Playbook, otherPaths: string[], files: PlayFiles): boolean {
  const named = playbook.plays.flatMap(({ folder, keywords }) =>
    stringsOf(keywords.find(({ key }) => key === 'vars_files')?.data).map((name) => resolve(files.root, folder, name)),
  );
  const usual = ownFolders(playbook, files.root).flatMap((folder) => USUAL_FOLDERS.map((name) => join(folder, name)));
  return (
    stringsOf(playbook).some((text) => text.startsWith(VAULT_HEADER)) ||
    (filesBelow([...otherPaths, ...named, ...usual]) ?? []).some((path) => files.holdsVaultText(path))
  );
}
