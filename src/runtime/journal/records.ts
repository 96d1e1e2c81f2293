import { isTable, Numeral, type Value } from '../../values/value.ts';

export const JOURNAL_VERSION = 1;

/** A value as JSON. */
export type Stored = null | string | number | boolean | Stored[] | StoredTable;

export interface StoredTable {
  [key: string]: Stored;
}

/** The first line: what a run must share with this one to continue it. */
export interface Header {
  type: 'run';
  version: number;
  scenario: string;
  entry?: string;
  began: string;
  machine: string;
  folder: string;
  /** A digest of each part of the program. */
  program: Record<string, string>;
  /** Options that decide what runs. A word that holds a secret is null. */
  settings: Record<string, (string | null)[]>;
  inputs: StoredTable;
  /** The inputs that the operator gave. Those that are not in `inputs` are secret. */
  given: string[];
}

/** How one attempt at an action ended. */
export interface Ended {
  type: 'ended';
  key: string;
  status: 'ok' | 'failed';
  changed?: boolean;
  /** It found that it was not needed. */
  skipped?: true;
  exitCode?: number;
  statusCode?: number;
  /** The rest of its record, such as `stdout`. */
  fields?: StoredTable;
  outputs?: StoredTable;
  /** Names of the outputs that were made from a secret; `.` stands for `fields`. */
  withheld?: string[];
  fault?: { message: string; stderr?: string };
  /** Its host could not be reached. */
  unreachable?: true;
}

/** The run went past a step, or past its run on one host or in one iteration. */
export interface Passed {
  type: 'passed';
  key: string;
  /** `over` when `--from` bypassed it. */
  status: 'ok' | 'failed' | 'skipped' | 'over';
  exitCode?: number;
}

/** An `on-fail` or `finally` began. Its key is empty for those of the entry point. */
export interface CleanupRecord {
  type: 'cleanup';
  key: string;
  role: string;
  /** The work had succeeded, so only the cleanup itself can be left to do. */
  afterSuccess?: true;
  /** The hosts that were not done by then. Only for a cleanup that belongs to no one host. */
  unfinished?: string[];
}

export type JournalRecord =
  | Header
  | Ended
  | Passed
  /** `drawn` is a generated value, `seen` one read from outside. A secret one has no `value`. */
  | { type: 'drawn' | 'seen'; key: string; value?: Stored }
  | { type: 'started' | 'retried'; key: string }
  /** The key of a step that is rolled back, and the id under which the hosts keep the run's history. */
  | { type: 'rollback' | 'recorded'; key: string }
  | CleanupRecord;

export const mapTable = <From, To>(table: Record<string, From>, change: (item: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(table).map(([key, item]) => [key, change(item)]));

/** Numbers that JSON would change become `{ $value, $spelling }`, so a table's own `$` keys get another `$`. */
export function store(value: Value): Stored {
  if (Array.isArray(value)) return value.map(store);
  if (value instanceof Numeral) return { $value: String(value.value), $spelling: value.spelling };
  if (typeof value === 'number' && !Number.isFinite(value)) return { $value: String(value) };
  if (!isTable(value)) return value ?? null;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key.replace(/^\$/, '$$$$'), store(item)]));
}

export function restore(stored: Stored): Value {
  if (Array.isArray(stored)) return stored.map(restore);
  if (typeof stored !== 'object' || stored === null) return stored;
  const { $value, $spelling } = stored;
  if ($value !== undefined) return $spelling ? new Numeral(Number($value), String($spelling)) : Number($value);
  return Object.fromEntries(Object.entries(stored).map(([key, item]) => [key.replace(/^\$/, ''), restore(item)]));
}
