import { statSync } from 'node:fs';
import type { EditedFiles } from '../../files/documents/editor.ts';
import type { Node } from '../../files/documents/node.ts';
import { type OpenFiles, realPathOf } from './open-files.ts';

/** A file as a request wants it read. */
export interface DraftFile {
  realPath: string;
  text: string;
  revise?(document: Node): void;
}

/** Gives one compilation the editor's text, and notes which files it reads. */
export class NotedReads implements EditedFiles {
  /** By real path, with the stamp that each had. */
  readonly stamps = new Map<string, string>();
  /** Those that are a scenario's own documents, as opposed to its templates, scripts and inventories. */
  readonly documents = new Set<string>();

  constructor(
    private readonly open: OpenFiles,
    protected readonly drafts: DraftFile[] = [],
  ) {}

  textOf(path: string): string | undefined {
    const realPath = realPathOf(path);
    if (!this.stamps.has(realPath)) this.stamps.set(realPath, this.open.stampOf(realPath));
    const text = (this.#draftOf(realPath) ?? this.open.withRealPath(realPath))?.text;
    if (text !== undefined) return text;
    // A pipe would never end, and /dev/stdin is the editor's own line.
    const stats = statSync(path);
    if (!stats.isFile() && !stats.isDirectory()) throw new Error('it is not a regular file');
    return undefined;
  }

  onParsed(path: string, document: Node): void {
    const realPath = realPathOf(path);
    this.documents.add(realPath);
    this.#draftOf(realPath)?.revise?.(document);
  }

  get isCurrent(): boolean {
    return [...this.stamps].every(([realPath, stamp]) => this.open.stampOf(realPath) === stamp);
  }

  #draftOf(realPath: string): DraftFile | undefined {
    return this.drafts.find((draft) => draft.realPath === realPath);
  }
}
