import { homedir } from 'node:os';
import { editedFiles } from '../../files/documents/editor.ts';
import { list, MissingSource } from '../../files/list.ts';
import { isGlob } from '../../files/path-glob.ts';
import type { Listing, SourcePath } from '../../files/source.ts';
import { RunError } from '../../values/errors.ts';

export interface SourceFolders {
  /** The scenario's. */
  folder: string;
  cwd: string;
}

/** What a source names on this machine, or the error that a run here would give. */
export async function listSource(
  source: SourcePath,
  exclude: string[],
  folders: SourceFolders,
): Promise<Listing | RunError> {
  try {
    // A half-typed path may be `/` or `~`, so an editor does not look into folders.
    const skipped = editedFiles() && !isGlob(source.path) ? ['**'] : exclude;
    return await list(source, skipped, { ...folders, home: homedir() });
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    // A bundle is the same wherever it is built, so a path that starts with a value may be beside the scenario too.
    const triesFolder = error instanceof MissingSource && source.base === undefined;
    return triesFolder ? listSource({ ...source, base: '.' }, exclude, folders) : error;
  }
}
