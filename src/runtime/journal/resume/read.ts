import { readFileSync, statSync } from 'node:fs';
import { UsageError } from '../../../values/errors.ts';
import { systemReason } from '../../../values/system-reason.ts';
import { type Header, JOURNAL_VERSION, type JournalRecord } from '../records.ts';

/** Any line after the first. */
export type BodyRecord = Exclude<JournalRecord, Header>;

const START_AGAIN = 'run it from the start, without --resume';
const TYPES = /^(started|ended|passed|retried|cleanup|rollback|recorded|drawn|seen)$/;

export interface JournalText {
  header: Header;
  /** Throws when one is damaged. */
  records(): BodyRecord[];
}

/** A last line without its line end was torn by a crash, and does not count. Undefined when the file has gone. */
export function readJournal(path: string): JournalText | undefined {
  const lines = textOf(path)?.split('\n').slice(0, -1);
  if (!lines) return undefined;
  const damaged = (line: number): UsageError =>
    new UsageError(`the journal ${path} is damaged at line ${line}`, START_AGAIN);
  const header = parse(lines[0] ?? '') as Header | undefined;
  if (typeof header?.version === 'number' && header.version !== JOURNAL_VERSION) {
    const message = `the journal ${path} has version ${header.version}, and this scc reads version ${JOURNAL_VERSION}`;
    throw new UsageError(message, 'resume with the scc or the bundle that began the run');
  }
  if (!header?.version || !header.program || !header.settings || !header.inputs || !header.given) throw damaged(1);
  const records = (): BodyRecord[] =>
    lines.slice(1).map((line, index) => {
      const record = parse(line) as BodyRecord | undefined;
      if (typeof record?.key !== 'string' || !TYPES.test(record.type)) throw damaged(index + 2);
      return record;
    });
  return { header, records };
}

function textOf(path: string): string | undefined {
  try {
    // Its values end up in commands, so root must not take them from a file that someone else can write.
    const { uid, mode } = statSync(path);
    if (uid === process.geteuid?.() && (mode & 0o022) === 0) return readFileSync(path, 'utf8');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new UsageError(`cannot read the journal ${path}: ${systemReason(error)}`);
  }
  throw new UsageError(`the journal ${path} can be written by another user`, 'resume as the user who began the run');
}

function parse(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
