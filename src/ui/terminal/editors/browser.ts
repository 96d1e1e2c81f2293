import { resolve } from 'node:path';
import { RunError } from '../../../values/errors.ts';
import { type FolderEntry, type FolderListing, listFolder, locateTyped } from '../../model/scenario/folder.ts';
import { Closable } from '../closable.ts';
import { type Key, movedBy } from '../keys.ts';

const PAGE = 15;

/** Chooses a scenario, or the file or folder for a path. It closes with nothing when it is cancelled. */
export class Browser extends Closable<string | undefined> {
  readonly kind = 'browser';
  folder: FolderListing = { path: resolve('.'), entries: [] };
  filter = '';
  at = 0;
  problem: string | undefined;

  private constructor(readonly files: 'scenarios' | 'all') {
    super();
  }

  static async open(folder: string, files: Browser['files'], suggested?: string): Promise<Browser> {
    const browser = new Browser(files);
    await browser.#enter(folder, suggested && resolve(suggested));
    return browser;
  }

  get entries(): FolderEntry[] {
    const { parent, entries } = this.folder;
    if (this.filter) return entries.filter(({ name }) => name.toLowerCase().includes(this.filter.toLowerCase()));
    // A filter finds the hidden folders too.
    const shown = entries.filter(({ name, isFolder }) => !(isFolder && name.startsWith('.')));
    return [...(parent ? [{ name: '..', path: parent, isFolder: true }] : []), ...shown];
  }

  /** The filter is a path then, from the folder that is shown. */
  get isPathTyped(): boolean {
    return this.filter.includes('/') || this.filter === '~';
  }

  async press(key: Key): Promise<void> {
    const { entries, filter, folder } = this;
    const entry = entries[this.at];
    this.problem = undefined;
    this.at = movedBy(key, this.at, entries.length, PAGE) ?? this.at;
    if (key.text !== undefined) this.#narrow(filter + key.text);
    else if (key.name === 'escape') filter ? this.#narrow('') : this.close(undefined);
    else if (key.name === 'backspace' && filter) this.#narrow(filter.replace(/.$/su, ''));
    else if (key.name === 'backspace' || key.name === 'left') await this.#enter(folder.parent ?? folder.path);
    else if (this.isPathTyped && (key.name === 'enter' || key.name === 'tab'))
      await this.#goToTyped(key.name === 'tab');
    else if (entry?.isFolder && (key.name === 'enter' || key.name === 'right')) await this.#enter(entry.path);
    else if (entry && (key.name === 'enter' || (key.name === 'tab' && this.files === 'all'))) this.close(entry.path);
  }

  async #goToTyped(takesFolder: boolean): Promise<void> {
    const { path, kind } = locateTyped(this.filter, this.folder.path);
    const isPicker = this.files === 'all';
    if (kind === 'folder' && !(takesFolder && isPicker)) await this.#enter(path);
    else if (kind === 'missing' || (kind === 'new' && !isPicker)) this.problem = `there is no ${path}`;
    else this.close(path);
  }

  #narrow(filter: string): void {
    this.filter = filter;
    this.at = 0;
  }

  /** After going up, the cursor is on the folder that was left. */
  async #enter(path: string, wanted = this.folder.path): Promise<void> {
    try {
      this.folder = await listFolder(path, this.files);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      this.problem = error.message;
      return;
    }
    this.filter = '';
    const known = this.entries.findIndex((entry) => entry.path === wanted && entry.name !== '..');
    this.at = known >= 0 ? known : Number(this.folder.parent !== undefined && this.entries.length > 1);
  }
}
