import type { Run } from '../../engine/run-state.ts';
import { RunError, UsageError } from '../../errors.ts';
import { systemReason } from '../../files/system-reason.ts';
import { convertInput } from '../../inputs/convert.ts';
import { givenValue } from '../../inputs/resolve.ts';
import type { GivenInput } from '../../options.ts';
import type { Entry, Input } from '../../program/index.ts';
import { inputsOf } from '../../program/walk.ts';
import type { Value } from '../../values/value.ts';
import { type JournalName, journalFolder, listJournals, liveProcess, seriesOf } from '../folder.ts';
import { fingerprint, promptsOf, settingsOf } from '../identity.ts';
import { type Header, restore, store } from '../records.ts';
import { type JournalText, readJournal } from './read.ts';

export const allInputs = (entry: Entry, { program }: Run): Input[] => [
  ...program.inputs,
  ...inputsOf(entry),
  ...promptsOf(entry),
];

export const givenNow = (input: Input, { options }: Run): GivenInput | undefined =>
  givenValue(input, { given: options.inputs ?? [], env: options.env });

/** The last run that this one could be. Throws when it is not there to be continued. */
export function findRun(entry: Entry, run: Run): JournalText & { path: string } {
  const program = fingerprint(run.program, entry, run.options);
  let nearest: UsageError | undefined;
  for (const name of journalsOf(entry, run)) {
    const text = readJournal(name.path);
    if (!text) continue;
    const { header } = text;
    const edits = programChanges(header.program, program, entry);
    const changes = [...edits, ...settingChanges(header, run), ...inputChanges(header, entry, run)];
    if (changes.length === 0) return { ...text, path: unfinished(name, header) };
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

function journalsOf(entry: Entry, run: Run): JournalName[] {
  const [folder, wanted] = [journalFolder(run), seriesOf(run, entry)];
  try {
    return listJournals(folder).filter(({ series, isDraft }) => series === wanted && !isDraft);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw new UsageError(`cannot read the journals in ${folder}: ${systemReason(error)}`);
  }
}

function unfinished(name: JournalName, { began }: Header): string {
  const pid = liveProcess(name);
  if (pid) throw new UsageError(`the run of ${began} is still going, as process ${pid}`, 'wait for it, or stop it');
  if (name.state !== 'done') return name.path;
  throw new UsageError(
    `there is no unfinished run to resume: the last one, of ${began}, is done`,
    'leave out --resume',
  );
}

function programChanges(before: Header['program'], now: Header['program'], { body }: Entry): string[] {
  const labels = new Map(body.steps.map(({ id, label }) => [`step ${id}`, ` ("${label}")`]));
  const parts = Object.keys({ ...now, ...before }).filter((part) => before[part] !== now[part]);
  if (parts.length === 0) return [];
  const named = parts.slice(0, 3).map((part) => part + (labels.get(part) ?? ''));
  return [`the scenario has changed, in ${named.join(', ')}${parts.length > 3 ? ` and ${parts.length - 3} more` : ''}`];
}

function settingChanges({ settings }: Header, { options }: Run): string[] {
  const shown = (words: (string | null)[]): string =>
    words.length > 0 ? `"${words.map((word) => word ?? '***').join(' ')}"` : 'not given';
  return Object.entries(settingsOf(options)).flatMap(([name, now]) => {
    const before = settings[name] ?? [];
    if (before.length === now.length && before.every((word, at) => word === null || word === now[at])) return [];
    const masked = now.map((word, at) => (before[at] === null ? null : word));
    return [`${name} changed from ${shown(before)} to ${shown(masked)}`];
  });
}

function inputChanges({ inputs }: Header, entry: Entry, run: Run): string[] {
  return allInputs(entry, run).flatMap((input) => {
    const given = givenNow(input, run);
    if (!given || !Object.hasOwn(inputs, input.name)) return [];
    const [before, now] = [restore(inputs[input.name] ?? null), given.value].map((value) =>
      converted(input, value, run),
    );
    if (JSON.stringify(store(before)) === JSON.stringify(store(now))) return [];
    const shown = (value: Value): string => JSON.stringify(value ?? null);
    return [`input ${input.written} changed from ${shown(before)} to ${shown(now)}`];
  });
}

function converted(input: Input, value: Value, { home }: Run): Value {
  try {
    return convertInput(input, value, { home });
  } catch (error) {
    if (error instanceof RunError) return value;
    throw error;
  }
}
