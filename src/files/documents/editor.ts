import { AsyncLocalStorage } from 'node:async_hooks';
import type { Node } from './node.ts';

/** Stands between a compilation and the disk, for an editor. Paths are absolute. */
export interface EditedFiles {
  /** The text that takes the place of the file's, if any. It throws for a file that must not be read. */
  textOf(path: string): string | undefined;
  /** Gets each document of a scenario as it was parsed, and may change it. */
  onParsed(path: string, document: Node): void;
}

/** Files are read in many phases, and an editor's compilations overlap, so this follows each through its promises. */
const current = new AsyncLocalStorage<EditedFiles>();

export const withEditedFiles = <Result>(files: EditedFiles, work: () => Result): Result => current.run(files, work);

export const editedFiles = (): EditedFiles | undefined => current.getStore();
