import { dirname, relative } from 'node:path';
import { withEditedFiles } from '../../files/documents/editor.ts';
import { NotedReads } from '../documents/noted-reads.ts';
import type { OpenFile, OpenFiles } from '../documents/open-files.ts';
import type { RootCheck, RootFile } from './check-root.ts';
import { projectAround } from './listing.ts';
import { ProjectFolder, type SavedDocument } from './project.ts';
import { hasScenarioName, type RootKind, recognise } from './recognise.ts';
import { RootChecks } from './root-checks.ts';

/** Of the scenarios and playbooks that are not open, so many of the nearest are asked whether they use a file. */
const MOST_ASKED = 200;
/** So many of those that do are checked at each of its edits. */
const MOST_CHECKED = 8;

/** Knows through which roots, the scenarios and playbooks that `scc check` could be given, each file is checked. */
export class EditorWorkspace {
  #folders: string[] = [];
  readonly #projects = new Map<string, { project: ProjectFolder; isOutdated: boolean }>();
  readonly #kinds = new Map<string, { text: string; kind: RootKind | undefined }>();
  readonly #checks: RootChecks;

  constructor(readonly open: OpenFiles) {
    this.#checks = new RootChecks(open);
  }

  changeFolders(added: string[], removed: string[]): void {
    this.#folders = [...this.#folders.filter((folder) => !removed.includes(folder)), ...added];
    this.#forgetClosedFiles();
  }

  noteDiskChange(): void {
    this.#checks.noteDiskChange();
    for (const known of this.#projects.values()) known.isOutdated = true;
  }

  close(uri: string): void {
    const file = this.open.withUri(uri);
    if (!file) return;
    this.open.close(file);
    this.#kinds.delete(file.realPath);
    this.noteDiskChange();
    // A server runs for days, and would otherwise hold every project that was ever opened.
    const folder = this.folderOf(file.path);
    if (!this.open.all.some(({ path }) => this.folderOf(path) === folder)) this.#forgetClosedFiles();
  }

  /** The outermost roots that use the file or, if none does, the file itself if it is one. The nearest comes first. */
  async rootsOf(file: OpenFile): Promise<RootFile[]> {
    const own = await this.asRoot(file);
    const users: (RootFile & { uses: Set<string> })[] = [];
    for (const candidate of await this.#candidatesFor(file, own !== undefined)) {
      const uses = await this.#checks.filesUsedBy(candidate);
      if (uses.has(file.realPath)) users.push({ ...candidate, uses });
    }
    const outermost = users.filter((user) => !users.some((other) => other !== user && other.uses.has(user.realPath)));
    if (outermost.length === 0) return own ? [own] : users.slice(0, 1);
    const nearest = outermost.filter(({ realPath }, index) => index < MOST_CHECKED || this.open.withRealPath(realPath));
    // It is what a plain `scc check` takes, whatever its children replace.
    const isDefault = own && hasScenarioName(own.path) && dirname(own.path) === own.cwd;
    return isDefault ? [own, ...nearest] : nearest;
  }

  check(root: RootFile): Promise<RootCheck> {
    return this.#checks.current(root);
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
    const closed = saved
      .filter(({ realPath }) => !this.open.withRealPath(realPath))
      .map((document) => ({ ...document, distance: relative(file.path, document.path).split('/').length }))
      .sort((a, b) => a.distance - b.distance);
    const roots: RootFile[] = [];
    for (const document of [...this.open.all, ...closed]) {
      const root = document.realPath === file.realPath ? undefined : await this.asRoot(document);
      if (root && roots.push(root) >= MOST_ASKED) break;
    }
    return roots;
  }

  #projectAt(folder: string): ProjectFolder {
    const known = this.#projects.get(folder);
    if (known && !known.isOutdated) return known.project;
    const project = new ProjectFolder(folder);
    // What a root uses also depends on which files there are, and its check notes only those that it reads.
    if (known && known.project.files.join('\0') !== project.files.join('\0')) this.#checks.clear();
    this.#projects.set(folder, { project, isOutdated: false });
    return project;
  }

  #forgetClosedFiles(): void {
    this.#projects.clear();
    this.#checks.clear();
    for (const realPath of this.#kinds.keys()) if (!this.open.withRealPath(realPath)) this.#kinds.delete(realPath);
  }
}
