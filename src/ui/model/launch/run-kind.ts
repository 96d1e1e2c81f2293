// What an operator can ask of a scenario or a playbook. The page imports this too.

import type { RunResult } from '../../../runtime/events.ts';
import type { RunOptions } from '../../../runtime/options.ts';

/** `apply` is the run that a `check` has shown, and `undo` the one that an `undo-check` has. */
export type RunKind = 'run' | 'dry-run' | 'check' | 'apply' | 'preflight' | 'history' | 'undo-check' | 'undo';

export type KindOptions = Pick<RunOptions, 'dryRun' | 'check' | 'preflight' | 'visit'>;

export interface KindFacts {
  /** For a button or a key. */
  label: string;
  description: string;
  /** For the title of a run that has no steps. */
  subject?: string;
  options: KindOptions;
  /** The kind that must have shown what this one will do. */
  confirms?: RunKind;
  /** What a view may start when its command line asked for this kind: nothing that does more. */
  allows: RunKind[];
}

const LOOKING: RunKind[] = ['dry-run', 'check', 'preflight', 'history', 'undo-check'];

export const RUN_KINDS: Record<RunKind, KindFacts> = {
  run: { label: 'Run', description: 'Run the steps', options: {}, allows: ['run', 'apply', ...LOOKING, 'undo'] },
  'dry-run': {
    label: 'Dry run',
    description: 'Show the steps with their values, and connect to nothing',
    options: { dryRun: true },
    allows: ['dry-run'],
  },
  check: {
    label: 'Check',
    description: 'Show what would change on each host',
    options: { check: true },
    allows: LOOKING,
  },
  apply: { label: 'Apply', description: 'Run what was checked', options: {}, confirms: 'check', allows: [] },
  preflight: {
    label: 'Preflight',
    description: 'See whether the hosts are ready for a run',
    subject: 'preflight',
    options: { preflight: true },
    allows: ['dry-run', 'preflight'],
  },
  history: {
    label: 'History',
    description: 'List the runs that each host keeps',
    subject: 'history',
    options: { visit: 'history' },
    allows: ['history'],
  },
  'undo-check': {
    label: 'Undo…',
    description: 'Show what undoing the newest run would reverse',
    subject: 'undo',
    options: { visit: 'undo', check: true },
    allows: ['history', 'undo-check'],
  },
  undo: {
    label: 'Undo this run',
    description: 'Reverse the run that was shown',
    subject: 'undo',
    options: { visit: 'undo' },
    confirms: 'undo-check',
    allows: ['history', 'undo-check', 'undo'],
  },
};

export const isRunKind = (name: string): name is RunKind => Object.hasOwn(RUN_KINDS, name);

export function kindOf({ dryRun, check, preflight, visit }: KindOptions): RunKind {
  if (dryRun) return 'dry-run';
  if (visit) return visit === 'undo' && check ? 'undo-check' : visit;
  return check ? 'check' : preflight ? 'preflight' : 'run';
}

/** Whether it needs the form's inputs. The others read only those that the hosts' settings do, and ask for them. */
export const takesInputs = (kind: RunKind): boolean => RUN_KINDS[kind].options.visit === undefined;

/** Whether it runs the steps in earnest, and so may leave something to resume. */
export const runsSteps = (kind: RunKind): boolean => kind === 'run' || kind === 'apply';

/** What the operator may confirm, now that a run of this kind has ended so. */
export function followUpOf(kind: RunKind, result: Pick<RunResult, 'status'>, offered: RunKind[]): RunKind | undefined {
  return result.status === 'ok' ? offered.find((each) => RUN_KINDS[each].confirms === kind) : undefined;
}
