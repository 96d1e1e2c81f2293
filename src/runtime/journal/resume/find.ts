import type { Entry } from '../../../program/index.ts';
import { UsageError } from '../../../values/errors.ts';
import { systemReason } from '../../../values/system-reason.ts';
import type { Run } from '../../engine/frame.ts';
import { type JournalName, journalFolder, listJournals, liveProcess, seriesOf } from '../folder.ts';
import { fingerprint } from '../identity.ts';
import type { Header } from '../records.ts';
import { inputChanges, programChanges, settingChanges } from './changes.ts';
import { type JournalText, readJournal } from './read.ts';

/** The last run with this one's program, options and inputs. Throws when there is none, or it cannot be continued. */
export function findRun(entry: Entry, run: Run): JournalText & JournalName {
  const program = fingerprint(run.program, entry, run.options);
  let nearest: UsageError | undefined;
  for (const name of journalsOf(entry, run)) {
    if (name.state === 'lost') throw nearest ?? lostJournal(name);
    const text = readJournal(name.path);
    if (!text) continue;
    const { header } = text;
    const edits = programChanges(header.program, program, entry, run.program.site !== undefined);
    const changes = [...edits, ...settingChanges(header, run), ...inputChanges(header, entry, run)];
    if (changes.length === 0) return { ...text, ...unfinished(name, header) };
    // Another project's scenario may have the same name.
    if (name.state === 'done' || (edits.length > 0 && header.folder !== run.options.folder)) continue;
    nearest ??= new UsageError(
      `cannot resume the run of ${header.began}: ${changes.join('; ')}`,
      'resume with what that run had, or run from the start, without --resume',
    );
  }
  const title = [run.program.name, entry.name].filter(Boolean).join(' ');
  throw (
    nearest ?? new UsageError(`there is no unfinished run of ${title} in ${journalFolder(run)}`, 'leave out --resume')
  );
}

const lostJournal = ({ time }: JournalName): UsageError =>
  new UsageError(
    `the run of ${new Date(time).toISOString()} could not write its journal, so nobody knows which steps have finished`,
    'leave out --resume; --only, --skip and --limit choose what runs',
  );

function journalsOf(entry: Entry, run: Run): JournalName[] {
  const [folder, wanted] = [journalFolder(run), seriesOf(run, entry)];
  try {
    return listJournals(folder).filter(({ series, isDraft }) => series === wanted && !isDraft);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw new UsageError(`cannot read the journals in ${folder}: ${systemReason(error)}`);
  }
}

function unfinished(name: JournalName, { began }: Header): JournalName {
  const pid = liveProcess(name);
  if (pid) throw new UsageError(`the run of ${began} is still going, as process ${pid}`, 'wait for it, or stop it');
  if (name.state !== 'done') return name;
  throw new UsageError(
    `there is no unfinished run to resume: the last one, of ${began}, is done`,
    'leave out --resume',
  );
}
