/** The files that travel with a bundle. */
export interface Payload {
  entries: PayloadEntry[];
  read(entry: PayloadEntry): AsyncIterable<Buffer>;
}

export interface PayloadEntry {
  /** Relative to the scenario's folder, with `/`. */
  path: string;
  type: 'file' | 'folder' | 'link';
  mode: number;
  size: number;
  sha256?: string;
  /** Where a link points. */
  target?: string;
}
