import { relative } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { withEditedFiles } from '../../files/documents/editor.ts';
import { NotedReads } from '../documents/noted-reads.ts';
import type { OpenFile, OpenFiles } from '../documents/open-files.ts';
import { checkRoot, type RootCheck, type RootFile } from './check-root.ts';
import { projectAround } from './listing.ts';
import { ProjectFolder, type SavedDocument } from './project.ts';
import { type RootKind, recognise } from './recognise.ts';

/** Of the scenarios and playbooks that are not open, so many of the nearest are asked whether they use a file. */
const MOST_ASKED = 200;
/** So many of those that do are checked at each of its edits. */
const MOST_CHECKED = 8;

/** A root with what its last check found. */
interface KnownRoot extends RootFile, RootCheck {
  /** The count of the disk's changes at which it was last known to be current. */
  seenAt: number;
}

/** Knows through which scenarios or playbooks each file is checked, and keeps their results. */
export class EditorWorkspace {
  #folders: string[] = [];
  #diskChanges = 0;
  readonly #projects = new Map<string, { project: ProjectFolder; seenAt: number }>();
  readonly #kinds = new Map<string, { text: string; kind: RootKind | undefined }>();
  readonly #roots = new Map<string, KnownRoot>();

  constructor(readonly open: OpenFiles) {}

  changeFolders(added: string[], removed: string[]): void {
    this.#folders = [...this.#folders.filter((folder) => !removed.includes(folder)), ...added];
    this.#roots.clear();
  }

  noteDiskChange(): void {
    this.#diskChanges++;
  }

  close(uri: string): void {
    const file = this.open.withUri(uri);
    if (!file) return;
    this.open.close(file);
    this.#kinds.delete(file.realPath);
    this.noteDiskChange();
  }

  /** The outermost roots that use the file or, if none does, the file itself if it is one. The nearest comes first. */
  async rootsOf(file: OpenFile): Promise<RootFile[]> {
    const own = await this.asRoot(file);
    const users: KnownRoot[] = [];
    for (const candidate of await this.#candidatesFor(file, own !== undefined)) {
      const known = await this.#lastCheckOf(candidate);
      if (known.uses.has(file.realPath)) users.push(known);
    }
    const outermost = users.filter((user) => !users.some((other) => other !== user && other.uses.has(user.realPath)));
    if (outermost.length === 0) return own ? [own] : users.slice(0, 1);
    return outermost.filter(({ realPath }, index) => index < MOST_CHECKED || this.open.withRealPath(realPath));
  }

  /** It is done again only if a file that it read has changed. */
  async check(root: RootFile): Promise<RootCheck> {
    return this.#currentCheckOf(root);
  }

  /** An open file stays what it has once been, whatever is half written in it. */
  async asRoot({ path, realPath, text }: SavedDocument): Promise<RootFile | undefined> {
    let known = this.#kinds.get(realPath);
    if (!known || (known.text !== text && !(known.kind && this.open.withRealPath(realPath)))) {
      const kind = await withEditedFiles(new NotedReads(this.open), () => recognise(path, text)).catch(() => undefined);
      known = { text, kind };
      this.#kinds.set(realPath, known);
    }
    return known.kind && { path, realPath, kind: known.kind, cwd: this.folderOf(path) };
  }

  folderOf(path: string): string {
    const holding = this.#folders.filter((folder) => !`${relative(folder, path)}/`.startsWith('../'));
    return holding.sort((a, b) => b.length - a.length)[0] ?? projectAround(path);
  }

  /** A scenario or a playbook is always used by its name. Another file may be found by a pattern or by its folder. */
  async #candidatesFor(file: OpenFile, isUsedByName: boolean): Promise<RootFile[]> {
    const project = this.#projectAt(this.folderOf(file.path));
    const saved = isUsedByName ? project.documentsNaming(file.path) : project.documents;
    const distance = ({ path }: SavedDocument): number => relative(file.path, path).split('/').length;
    const closed = saved.filter(({ realPath }) => !this.open.withRealPath(realPath));
    const roots: RootFile[] = [];
    for (const document of [...this.open.all, ...closed.sort((a, b) => distance(a) - distance(b))]) {
      const root = document.realPath === file.realPath ? undefined : await this.asRoot(document);
      if (root && roots.push(root) >= MOST_ASKED) break;
    }
    return roots;
  }

  #projectAt(folder: string): ProjectFolder {
    const known = this.#projects.get(folder);
    if (known?.seenAt === this.#diskChanges) return known.project;
    const project = new ProjectFolder(folder);
    // A check also depends on which files there are, and notes only those that it reads.
    if (known && known.project.files.join('\0') !== project.files.join('\0')) this.#roots.clear();
    this.#projects.set(folder, { project, seenAt: this.#diskChanges });
    return project;
  }

  /** Enough to say what a root uses. One that is closed is not checked again until something is saved. */
  async #lastCheckOf(root: RootFile): Promise<KnownRoot> {
    const known = this.#roots.get(root.realPath);
    if (known?.seenAt === this.#diskChanges && !this.open.withRealPath(root.realPath)) return known;
    // A large workspace takes a while, in which requests must be answered.
    await nextTurn();
    return this.#currentCheckOf(root);
  }

  async #currentCheckOf(root: RootFile): Promise<KnownRoot> {
    const [known, seenAt] = [this.#roots.get(root.realPath), this.#diskChanges];
    if (known?.kind === root.kind && known.reads.isCurrent) return Object.assign(known, { seenAt });
    const result = await checkRoot(root, this.open);
    // What cannot be mended, such as a half-written `parent`, keeps its files until its errors are gone.
    const isCutShort = result.diagnostics.some(({ severity }) => severity === 'error');
    const uses = new Set([...result.uses, ...(isCutShort ? (known?.uses ?? []) : [])]);
    const checked = { ...root, ...result, seenAt, uses };
    this.#roots.set(root.realPath, checked);
    return checked;
  }
}
