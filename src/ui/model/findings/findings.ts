// What a run has found or done on each host, as plain data for every view.

import type { HostSummary, PreflightResult } from '../../../runtime/events.ts';
import type { HostHistory, ReversalOutcome, RunFinding } from '../../../runtime/findings.ts';
import type { Report, StepReport } from '../../../runtime/report/recorder.ts';
import { groupBy } from '../group-by.ts';
import type { RunKind } from '../launch/run-kind.ts';

export interface RunFindings {
  preflight?: PreflightResult;
  /** What changed, or in a check would. Hosts where nothing does are among them, with no steps. */
  changes: HostChanges[];
  /** What a rollback or an undo did and left, or would. */
  reversals: HostReversals[];
  history?: HostHistory[];
  /** A playbook's hosts, each with its `counts`. */
  recap?: HostSummary[];
}

/** Hosts with the very same changes are told together. This machine is the host with the empty name. */
export interface HostChanges {
  hosts: string[];
  steps: StepChanges[];
}

export interface StepChanges extends Pick<StepReport, 'label' | 'source' | 'item' | 'delegate' | 'diff'> {
  changes: string[];
  diffTruncated?: boolean;
  /** What a check could not look at, such as `would run: systemctl restart shop`. */
  notes: string[];
  /** It failed, so it may have more to change. */
  error?: string;
}

export interface HostReversals {
  host: string;
  lines: ReversalLine[];
}

export interface ReversalLine {
  outcome: ReversalOutcome;
  what: string;
}

/** For a run that has ended. `found` is what its `onFinding` has heard. */
export function findingsOf(kind: RunKind, report: Report, found: RunFinding[]): RunFindings {
  const { preflight, hosts, value, dryRun } = report;
  const history = ofType('history', found).map(({ host, runs }) => ({ host, runs }));
  return {
    preflight,
    changes: dryRun ? [] : changesOf(report, found),
    reversals: reversalsOf(found),
    history: kind === 'history' && value !== undefined ? history : undefined,
    recap: hosts.some(({ counts }) => counts) ? hosts : undefined,
  };
}

/** Those of a run's errors that its reversals do not tell of already. */
export function errorsBesideReversals({ errors }: Report, found: RunFinding[]): Report['errors'] {
  const told = new Set(ofType('reversal', found).map(({ error }) => error));
  return errors.filter(({ message }) => !told.has(message));
}

const ofType = <Type extends RunFinding['type']>(type: Type, found: RunFinding[]): (RunFinding & { type: Type })[] =>
  found.filter((each): each is RunFinding & { type: Type } => each.type === type);

function changesOf({ steps, hosts, check }: Report, found: RunFinding[]): HostChanges[] {
  const unforeseen = groupBy(check ? ofType('unforeseen', found) : [], ({ key }) => key);
  const describe = (step: StepReport): StepChanges => {
    const { key, label, source, item, delegate, diff, diffTruncated, error } = step;
    const notes = [...new Set(unforeseen.get(key)?.map(({ note }) => note))];
    // A playbook counts a task that depends on an earlier change as a change, and names it by that note.
    const changes = step.changes?.filter((change) => !notes.includes(change)) ?? [];
    const ownError = check && error && !step.allowed && (error.step ?? step).key === key ? error.message : undefined;
    return { label, source, item, delegate, changes, diff, diffTruncated, notes, error: ownError };
  };
  const byHost = groupBy(steps, ({ host }) => host ?? '');
  const reached = hosts.filter(({ status }) => status === 'done').map(({ name }) => name);
  const ofHosts = [...new Set([...byHost.keys(), ...reached])].flatMap((host) => {
    const told = (byHost.get(host) ?? [])
      .map(describe)
      .filter(({ changes, notes, error }) => changes.length + notes.length > 0 || error);
    // Of a host that was not looked at to the end, nobody knows that it has nothing to change.
    return told.length > 0 || reached.includes(host) ? { host, steps: told } : [];
  });
  return [...groupBy(ofHosts, (each) => JSON.stringify(each.steps)).values()]
    .map((alike) => ({ hosts: alike.map(({ host }) => host), steps: alike[0]?.steps ?? [] }))
    .sort((a, b) => Number(a.steps.length === 0) - Number(b.steps.length === 0));
}

/** What has gone wrong comes last. */
function reversalsOf(found: RunFinding[]): HostReversals[] {
  const inOrder = ofType('reversal', found).sort((a, b) => Number('error' in a) - Number('error' in b));
  return [...groupBy(inOrder, ({ host }) => host)].map(([host, lines]) => ({
    host,
    lines: lines.map(({ outcome, what }) => ({ outcome, what })),
  }));
}
