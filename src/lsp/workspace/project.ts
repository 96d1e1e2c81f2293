import { basename } from 'node:path';
import { realPathOf } from '../documents/open-files.ts';
import { savedText } from '../documents/saved-text.ts';
import { filesBelow } from './listing.ts';

/** Saves parsing the files that can use no other. */
const MAY_USE_FILES = /\b(?:steps|sequences|tasks|parent|imports|inventory|hosts|import_playbook)\b/;

export interface SavedDocument {
  path: string;
  realPath: string;
  text: string;
}

/** One folder as it is on the disk at one time. */
export class ProjectFolder {
  readonly files: string[];
  #documents?: SavedDocument[];

  constructor(readonly path: string) {
    this.files = filesBelow(path);
  }

  /** The TOML and YAML files that may use another file. */
  get documents(): SavedDocument[] {
    this.#documents ??= this.files
      .filter((path) => /\.(?:toml|ya?ml)$/i.test(path))
      .map((path) => ({ path, text: savedText(path) ?? '' }))
      .filter(({ text }) => MAY_USE_FILES.test(text))
      .map((document) => ({ ...document, realPath: realPathOf(document.path) }));
    return this.#documents;
  }

  /** Those that write this file's name, those that write theirs, and so on. */
  documentsNaming(path: string): SavedDocument[] {
    const found = new Set<SavedDocument>();
    // A set visits what is added on the way.
    const names = new Set([basename(path)]);
    for (const name of names)
      for (const document of this.documents.filter(({ text }) => text.includes(name))) {
        found.add(document);
        names.add(basename(document.path));
      }
    return [...found];
  }
}
