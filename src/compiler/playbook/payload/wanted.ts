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

  add(path: string, how: WantedPath['how'], at: Span): void {
    if (path.startsWith('/')) return;
    const known = this.paths.get(path);
    if (!known || STRENGTHS.indexOf(known.how) < STRENGTHS.indexOf(how)) this.paths.set(path, { how, at });
  }
}
