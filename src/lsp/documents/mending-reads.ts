import { formatByExtension } from '../../files/documents/parse.ts';
import { mendedDocument } from '../position/mend.ts';
import { type DraftFile, NotedReads } from './noted-reads.ts';
import type { OpenFiles } from './open-files.ts';
import { savedText } from './saved-text.ts';

/** For a question that a syntax error in the root, or in another open file, must not leave unanswered. */
export class MendingReads extends NotedReads {
  constructor(
    private readonly rootPath: string,
    open: OpenFiles,
    drafts?: DraftFile[],
  ) {
    super(open, drafts);
  }

  override textOf(path: string): string | undefined {
    const text = super.textOf(path) ?? (path === this.rootPath ? savedText(path) : undefined);
    const format = formatByExtension(path);
    if (text === undefined || !format || this.drafts.some((draft) => draft.text === text)) return text;
    return mendedDocument(text, format)?.lines.join('\n') ?? text;
  }
}
