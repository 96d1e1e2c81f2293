// The names of what lies in a playbook's folder and does not travel, so that a run never takes one of them for absent.
import { posix } from 'node:path';
import type { Payload } from '../../../files/payload.ts';
import type { Program } from '../../../program/index.ts';
import type { PlayFolders } from '../folders.ts';
import { accidentIn } from './accidents.ts';
import type { PlaybookFiles } from './collect.ts';

/** Past this, a folder of which nothing travels is only named. */
const MOST_NAMES = 2000;

/** A playbook that never asks whether a file is there gets none, so its bundle depends on no stray file. */
export function withLeftOut(program: Program, files: PlaybookFiles, payload: Payload, outputs: string[]): Program {
  if (!program.playbook || !files.wanted.isSearched) return program;
  return { ...program, playbook: { ...program.playbook, leftOut: namesLeftOut(files, payload, outputs) } };
}

function namesLeftOut({ folders }: PlaybookFiles, { entries }: Payload, outputs: string[]): string[] {
  const held = new Set(entries.map(({ path }) => path));
  const used = new Set(['.', ...entries.flatMap(({ path }) => foldersAround(path))]);
  const names: string[] = [];
  // Folders join the queue as they are found, so those nearest to the playbook are listed first.
  const queue = ['.'];
  for (const folder of queue) {
    const paths = folders.namesIn(folder).flatMap((name) => (name === '.git' ? [] : posix.join(folder, name)));
    if (!used.has(folder) && (folders.leadsUp(folder) || names.length + queue.length + paths.length > MOST_NAMES))
      names.push(`${folder}/`);
    else
      for (const path of paths) {
        if (folders.isFolder(path)) queue.push(path);
        else if (folders.isFile(path) && !held.has(path) && !isBuilt(path, folders, outputs)) names.push(path);
      }
  }
  return names.sort();
}

const foldersAround = (path: string): string[] =>
  path.includes('/') ? [posix.dirname(path), ...foldersAround(posix.dirname(path))] : [];

/** What this build or an earlier one writes must not make the next one differ. */
function isBuilt(path: string, folders: PlayFolders, outputs: string[]): boolean {
  const bundle = path.replace(/\.(?:sha256|sig)$/, '');
  const file = folders.onDisk(bundle);
  return outputs.includes(file) || accidentIn(file, folders.entry(bundle)?.size ?? 0, false) === 'bundle';
}
