import type { PayloadEntry } from '../../../files/payload.ts';
import type { LocalFile } from './local-file.ts';

export interface Request {
  source: string;
  /** For a source that may be a glob: the folder that it starts in, and its names from there. */
  start: string;
  pattern: string[];
  exclude: string[];
}

/** All that a source may name, and perhaps more. Paths are below the source, or for a glob below its start. */
export interface Description {
  kind: 'file' | 'folder' | 'glob';
  entries: PayloadEntry[];
}

/** A way to read a host's files: its shell, or SFTP. Nothing that it says is trusted. */
export interface Origin {
  /** Undefined when there is no such source. */
  describe(request: Request): Promise<Description | undefined>;
  /** Stages these files from below `folder`. It may pass over one that is here already. */
  receive(folder: string, files: LocalFile[], shownAs: string): Promise<void>;
}
