import { chmodSync, mkdirSync, readdirSync, readFileSync, unlinkSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { Entry } from '../../program/index.ts';
import type { Run } from '../engine/frame.ts';
import { digest } from './digest.ts';

const KEPT_RUNS = 50;
const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** `SERIES.TIME-RANDOM.STATE.jsonl`. The state is in the name, so that one rename takes a run over. */
const NAME = /^([\da-f]{16})\.(\d+)-\w*\.(done|stopped|lost|\d+-\d*)\.jsonl(\.new)?$/;

export interface JournalName {
  path: string;
  series: string;
  time: number;
  /** `done`, `stopped`, `lost` when it could not be written, or the process that writes it. */
  state: string;
  /** Left by a run that was killed while it replaced its journal. */
  isDraft: boolean;
}

export const stateFolder = (state: string | undefined, home: string): string =>
  join(state && isAbsolute(state) ? state : join(home, '.local/state'), 'scc');

export const journalFolder = ({ options, home }: Run): string =>
  join(stateFolder(options.env.XDG_STATE_HOME, home), 'runs');

/** The start of a journal's name: the same for all runs of one entry point, however the scenario is edited. */
export const seriesOf = ({ program }: Pick<Run, 'program'>, entry: Pick<Entry, 'name'>): string =>
  digest(`${program.name}\n${entry.name ?? ''}`);

/** Newest first. */
export function listJournals(folder: string): JournalName[] {
  return readdirSync(folder)
    .flatMap((name) => {
      const [, series, time, state = '', draft] = NAME.exec(name) ?? [];
      return series ? [{ path: `${folder}/${name}`, series, time: Number(time), state, isDraft: Boolean(draft) }] : [];
    })
    .sort((a, b) => b.time - a.time);
}

/** Makes the folder, prunes it, and gives the path of a new journal that this process owns. */
export function newJournalPath(folder: string, series: string): string {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  chmodSync(folder, 0o700);
  const now = Date.now();
  let count = 0;
  for (const old of listJournals(folder)) {
    const isSurplus = old.series === series && ++count >= KEPT_RUNS;
    if ((isSurplus || old.time < now - KEPT_MS) && !liveProcess(old)) remove(old.path);
  }
  const owner = `${process.pid}-${startOf(process.pid) ?? ''}`;
  return join(folder, `${series}.${now}-${Math.random().toString(36).slice(2, 8)}.${owner}.jsonl`);
}

function remove(path: string): void {
  try {
    unlinkSync(path);
  } catch (error) {
    // Another run may be pruning too.
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
}

export const withState = (path: string, state: string): string => path.replace(/[^.]+\.jsonl$/, `${state}.jsonl`);

/** The id of the process that is still writing this journal. */
export function liveProcess({ state }: JournalName): number | undefined {
  const [id, start] = state.split('-');
  if (start === undefined) return undefined;
  const pid = Number(id);
  if (start) return startOf(pid) === start ? pid : undefined;
  try {
    process.kill(pid, 0);
    return pid;
  } catch {
    return undefined;
  }
}

/** When a process began, where /proc says: it tells the process from a later one with the same id. */
function startOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch {
    return undefined;
  }
}
