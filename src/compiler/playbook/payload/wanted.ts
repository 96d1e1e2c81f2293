import { posix } from 'node:path';
import type { Span } from '../../../program/index.ts';

/**
 * Why a file or a folder is to travel. A task has `named` it, or has a computed name that `fits` it, or it is merely
 * `kept` with a role or the playbook.
 */
export interface WantedPath {
  how: 'named' | 'fits' | 'kept';
  at: Span;
}

const STRENGTHS = ['kept', 'fits', 'named'];

/** What a playbook needs of this machine's disk. */
export class WantedFiles {
  readonly paths = new Map<string, WantedPath>();
  /** Absolute paths, which are read where the bundle runs. */
  readonly outside = new Set<string>();
  /** Where a task writes into the playbook's own folder. */
  readonly writes: Span[] = [];
  /** Those of `paths` that a module or a lookup reads. The others are only written after `playbook_dir` or `role_path`. */
  readonly sources = new Set<string>();
  /** The files and folders that are there already, of those that `fetch` may write to. */
  readonly fetched = new Set<string>();
  /** Something asks whether a file is there, and goes on if it is not. */
  isSearched = false;
  /** Variables and options that hold a password in the clear. */
  readonly passwords: { name: string; at: Span }[] = [];

  /** The task that names it or, if `orItsFolder`, a folder around it other than the playbook's. */
  naming(path: string, orItsFolder: boolean): WantedPath | undefined {
    const wanted = this.paths.get(path);
    if (wanted?.how === 'named') return wanted;
    const folder = posix.dirname(path);
    return orItsFolder && !/^\.\.?$/.test(posix.basename(folder)) ? this.naming(folder, true) : undefined;
  }

  /** Whether an earlier run may have taken it from a host, while nothing reads it, or `top`, by which it is wanted. */
  isOnlyFetched(path: string, top: string): boolean {
    if (this.sources.has(top) || this.sources.has(path)) return false;
    return [...this.fetched].some((place) => `${path}/`.startsWith(`${place}/`));
  }

  add(path: string, how: WantedPath['how'], at: Span): void {
    if (path.startsWith('/')) return;
    const known = this.paths.get(path);
    if (!known || STRENGTHS.indexOf(known.how) < STRENGTHS.indexOf(how)) this.paths.set(path, { how, at });
  }
}
