/** A `LocalPath` with its value filled in. */
export interface SourcePath {
  path: string;
  base?: string;
  isOnlyInBase?: true;
  /** An upload's `embed`: when false, a copy that travels for another step is passed over. */
  embed?: boolean;
}

/** A file, folder or link to read, from the payload or from the disk. */
export interface SourceEntry {
  /** Relative to its `Source`, with `/`; empty for the source itself. */
  path: string;
  type: 'file' | 'folder' | 'link';
  mode: number;
  size: number;
  target?: string;
  /** Known without reading when the file is embedded. */
  sha256?: string;
  /** Tells one file on the disk from another. */
  identity?: string;
  read(): AsyncIterable<Buffer>;
}

/** One thing that a source path names; a glob gives several. */
export interface Source {
  /** Its last path part, or for a glob its path below the glob's fixed start. */
  name: string;
  /** Itself first, then what it holds, sorted, each folder before its contents. */
  entries: SourceEntry[];
}

export interface Listing {
  sources: Source[];
  isGlob: boolean;
  /** For a glob, the folders that it starts with, as written. */
  start?: string;
}

/** Finds local files by the language's rules: an embedded copy, the writing file's folder, the working directory. */
export interface LocalFiles {
  /** Undefined when there is no such file. The limit is that of a script, unless one is given. */
  read(source: SourcePath, mostMebibytes?: number): Promise<Buffer | undefined>;
  /** Throws a RunError that names the places tried when nothing matches. */
  list(source: SourcePath, exclude: string[]): Promise<Listing>;
  /** Throws as `list` does when nothing matches. */
  expect(source: SourcePath): Promise<void>;
  /** Its place on the disk, for what is never embedded, such as a key. */
  locate(source: SourcePath): string;
}
