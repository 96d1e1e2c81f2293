import { DocumentFiles } from '../../files/documents/files.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';

/** Reads the files of one compilation, and makes each known to its diagnostics. */
export class SourceFiles extends DocumentFiles {
  readonly diagnostics: Diagnostics;

  constructor(folder: string, cwd: string, diagnostics: Diagnostics) {
    super(folder, cwd, diagnostics);
    this.diagnostics = diagnostics;
  }
}
