import type { PayloadEntry } from '../../../files/payload.ts';
import type { LocalFile } from './local-file.ts';

export interface RemoteListing {
  kind: 'file' | 'folder' | 'glob';
  /** Paths are below the source, or below the folder that a glob starts in, and empty for the source itself. */
  entries: PayloadEntry[];
}

/** One source on a host, read through its shell or over SFTP. Nothing that it says is trusted. */
export interface RemoteFiles {
  /** Undefined when there is no such source. */
  list(exclude: string[]): Promise<RemoteListing | undefined>;
  /** Stages these files, which lie below `folder`. It may pass over one that is here already. */
  receive(folder: string, files: LocalFile[]): Promise<void>;
}
