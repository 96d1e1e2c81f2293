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
  /** Variables and options that hold a password in the clear. */
  readonly passwords: { name: string; at: Span }[] = [];

  /** The task that names it or, if `orItsFolder`, a folder around it other than the playbook's. */
  naming(path: string, orItsFolder: boolean): WantedPath | undefined {
    const wanted = this.paths.get(path);
    if (wanted?.how === 'named') return wanted;
    const folder = posix.dirname(path);
    return orItsFolder && !/^\.\.?$/.test(posix.basename(folder)) ? this.naming(folder, true) : undefined;
  }

  add(path: string, how: WantedPath['how'], at: Span): void {
    if (path.startsWith('/')) return;
    const known = this.paths.get(path);
    if (!known || STRENGTHS.indexOf(known.how) < STRENGTHS.indexOf(how)) this.paths.set(path, { how, at });
  }
}
