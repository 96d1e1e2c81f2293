import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { isFolder } from '../../../../files/is-folder.ts';
import { systemReason } from '../../../../values/system-reason.ts';
import { FetchFault } from './fault.ts';
import { runGit } from './git.ts';

/** The number is the version of the layout. */
const CACHE = 'scc/modules-1';

/** The commit of each tag, from the lines of `git ls-remote`. An annotated tag has a second line, with its commit. */
const tagsIn = (listing: string): Map<string, string> =>
  new Map(
    [...listing.matchAll(/^([\da-f]+)\trefs\/tags\/([^^\n]+)/gm)].map(([, commit = '', tag = '']) => [tag, commit]),
  );

/** What is kept of one repository: its tags as last seen, and the files of each commit that was used. */
export class CachedRepository {
  readonly #folder: string;
  #tags?: Promise<Map<string, string>>;

  constructor(private readonly url: string) {
    const { XDG_CACHE_HOME = '' } = process.env;
    const base = isAbsolute(XDG_CACHE_HOME) ? XDG_CACHE_HOME : join(homedir(), '.cache');
    this.#folder = join(base, CACHE, createHash('sha256').update(url).digest('hex').slice(0, 32));
  }

  lastSeenTags(): Map<string, string> {
    const file = join(this.#folder, 'tags');
    return tagsIn(existsSync(file) ? readFileSync(file, 'utf8') : '');
  }

  /** Asks the repository, once. */
  currentTags(): Promise<Map<string, string>> {
    this.#tags ??= this.#inScratchFolder(async (scratch) => {
      const listing = await runGit(scratch, 'ls-remote', '--tags', '--', this.url);
      writeFileSync(join(scratch, 'tags'), listing);
      renameSync(join(scratch, 'tags'), join(this.#folder, 'tags'));
      return tagsIn(listing);
    });
    return this.#tags;
  }

  copyOf(commit: string): string | undefined {
    const folder = join(this.#folder, commit);
    return isFolder(folder) ? folder : undefined;
  }

  /** Gives the folder. It appears whole or not at all, so several builds can share the cache. */
  fetch(commit: string, tag: string | undefined): Promise<string> {
    return this.#inScratchFolder(async (scratch) => {
      const fetch = (wanted: string): Promise<string> =>
        runGit(scratch, 'fetch', '--quiet', '--depth=1', '--', this.url, wanted);
      await runGit(scratch, 'init', '--quiet', '--template=');
      // Some servers give a commit only by a name.
      await fetch(commit).catch((fault: unknown) => (tag ? fetch(`refs/tags/${tag}`) : Promise.reject(fault)));
      await runGit(scratch, 'checkout', '--quiet', `${commit}^{commit}`, '--').catch((fault: FetchFault) => {
        const help = 'if its tag was moved on purpose, pin the new commit in orchstep.lock';
        throw new FetchFault(`the commit ${commit} cannot be had; ${fault.message}`, help);
      });
      rmSync(join(scratch, '.git'), { recursive: true });
      try {
        renameSync(scratch, join(this.#folder, commit));
      } catch (error) {
        if (!this.copyOf(commit)) throw error;
      }
      return join(this.#folder, commit);
    });
  }

  async #inScratchFolder<Result>(work: (scratch: string) => Promise<Result>): Promise<Result> {
    let scratch: string | undefined;
    try {
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      scratch = mkdtempSync(join(this.#folder, 'fetching-'));
      return await work(scratch);
    } catch (error) {
      if (error instanceof FetchFault) throw error;
      const cause = `${this.#folder} cannot be written: ${systemReason(error)}`;
      throw new FetchFault(cause, 'choose another folder for the cache with XDG_CACHE_HOME');
    } finally {
      if (scratch) rmSync(scratch, { recursive: true, force: true });
    }
  }
}
