import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { decodeText } from '../../files/decode.ts';

export interface OpenFile {
  /** As the editor spells it, which is how it must get it back. */
  uri: string;
  path: string;
  realPath: string;
  version: number;
  /** As the compiler reads it: with `\n` line ends, and no byte-order mark. */
  text: string;
  /** How many columns of the editor's first line come before `text`. */
  markLength: number;
}

/** Nothing for a buffer that is no file. */
export function pathOfUri(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** The same for every way to one file, even before it is first saved. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
  }
}

/** The files that the editor holds. Their text counts in place of the disk's. */
export class OpenFiles {
  readonly #byRealPath = new Map<string, OpenFile>();
  /** How many times a file was opened, changed or closed. */
  edits = 0;

  get all(): OpenFile[] {
    return [...this.#byRealPath.values()];
  }

  update(uri: string, version: number, written: string): void {
    const path = pathOfUri(uri);
    if (path === undefined) return;
    const realPath = this.withUri(uri)?.realPath ?? realPathOf(path);
    const { text } = decodeText(Buffer.from(written));
    const markLength = written.search(/[^\uFEFF]|$/);
    this.#byRealPath.set(realPath, { uri, path, realPath, version, text, markLength });
    this.edits++;
  }

  close({ realPath }: OpenFile): void {
    this.#byRealPath.delete(realPath);
    this.edits++;
  }

  withUri(uri: string): OpenFile | undefined {
    return this.all.find((file) => file.uri === uri);
  }

  withRealPath(realPath: string): OpenFile | undefined {
    return this.#byRealPath.get(realPath);
  }

  withPath(path: string): OpenFile | undefined {
    return this.withRealPath(realPathOf(path));
  }

  uriOf(path: string): string {
    return this.withPath(path)?.uri ?? pathToFileURL(path).href;
  }

  /** Differs whenever the file's text does. */
  stampOf(realPath: string): string {
    const open = this.withRealPath(realPath);
    if (open) return `open ${open.text}`;
    try {
      // `cp -p` and `rsync` keep the time of modification, but not this one.
      const { ctimeMs, size } = statSync(realPath);
      return `${ctimeMs} ${size}`;
    } catch {
      return 'absent';
    }
  }
}
