import { realpathSync } from 'node:fs';
import { dirname, isAbsolute, posix, relative, resolve } from 'node:path';
import type { FaultLog } from '../../files/documents/faults.ts';
import { DocumentFiles } from '../../files/documents/files.ts';
import { SourceText } from '../../files/documents/source.ts';
import { disk, type TreeEntry } from '../../files/tree.ts';
import type { Span } from '../../program/index.ts';
import { RunError } from '../../values/errors.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { once } from './once.ts';

const INSTALLED = '.installed';

/** The disk, by the paths that a Playbook has: relative to its folder, and free of this machine's own. */
export class PlayFolders {
  /** The real folder behind each name below `.installed`. */
  readonly #installed = new Map<string, string>();
  readonly #entries = new Map<string, TreeEntry | undefined>();
  readonly #names = new Map<string, string[]>();
  readonly #below = new Map<string, string[]>();

  constructor(
    readonly root: string,
    readonly cwd: string,
    readonly runsInPlace: boolean,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** The path for a folder that was named by an absolute one. */
  adopt(folder: string): string {
    const near = relative(this.root, folder) || '.';
    if (!near.startsWith('..')) return near;
    if (this.runsInPlace) return folder;
    const [known] = [...this.#installed].find(([, real]) => real === folder) ?? [];
    const name = known ?? `${INSTALLED}/${this.#installed.size + 1}`;
    this.#installed.set(name, folder);
    return name;
  }

  /** Whether it is in a folder of the whole machine, or of its user. */
  isInstalled = (path: string): boolean => isAbsolute(path) || path.startsWith(`${INSTALLED}/`);

  onDisk(path: string): string {
    const [name, real] = [...this.#installed].find(([each]) => `${path}/`.startsWith(`${each}/`)) ?? [];
    return name && real ? real + path.slice(name.length) : resolve(this.root, path);
  }

  /** As messages show it. */
  shown(path: string): string {
    const fromCwd = relative(this.cwd, this.onDisk(path)) || '.';
    return fromCwd.startsWith('../../../') || isAbsolute(path) ? this.onDisk(path) : fromCwd;
  }

  /** A link counts as what it points to. What may not be looked at counts as absent, as it does for Ansible. */
  entry(path: string): TreeEntry | undefined {
    return once(this.#entries, path, () => unlessForbidden(() => disk.entry(this.onDisk(path), true)));
  }

  isFile = (path: string): boolean => this.entry(path)?.type === 'file';

  isFolder = (path: string): boolean => this.entry(path)?.type === 'folder';

  /** Whether this folder is a link to one that holds it, through which a whole project would come along. */
  leadsUp(folder: string): boolean {
    const path = this.onDisk(folder);
    if (unlessForbidden(() => disk.entry(path, false))?.type !== 'link' || /^\.\.?$/.test(posix.basename(folder)))
      return false;
    return `${realpathSync(dirname(path))}/`.startsWith(posix.join(realpathSync(path), '/'));
  }

  namesIn(folder: string): string[] {
    return once(this.#names, folder, () => unlessForbidden(() => disk.names(this.onDisk(folder))) ?? []);
  }

  /** All that a folder holds, down to a depth, each folder before its contents. A link back up is not followed. */
  pathsBelow(folder: string, depth = Infinity): string[] {
    return once(this.#below, `${depth} ${folder}`, () => this.#list(folder, depth, []));
  }

  #list(folder: string, depth: number, around: (string | undefined)[]): string[] {
    const entry = this.entry(folder);
    if (depth === 0 || entry?.type !== 'folder' || around.includes(entry.identity) || this.leadsUp(folder)) return [];
    return this.namesIn(folder)
      .filter((name) => name !== '.git')
      .map((name) => posix.join(folder, name))
      .flatMap((path) => [path, ...this.#list(path, depth - 1, [...around, entry.identity])]);
  }

  /** Tells `report` why, if it cannot be read as text. */
  read(path: string, namedAt: Span | undefined, report: FaultLog['report']): SourceText | undefined {
    const files = new DocumentFiles(this.root, this.cwd, { addSource() {}, report });
    const text = files.read(this.onDisk(path), namedAt)?.text;
    if (text === undefined) return undefined;
    this.diagnostics.addSource(path, this.shown(path), text);
    return new SourceText(path, text);
  }
}

function unlessForbidden<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch (error) {
    if (error instanceof RunError) return undefined;
    throw error;
  }
}
