// What a run has found or done on each host, as plain data for every view.

import type { Failure, HostSummary, PreflightResult, Reversed } from '../../../runtime/events.ts';
import type { Report, StepReport } from '../../../runtime/report/recorder.ts';
import { groupBy } from '../group-by.ts';
import type { RunKind } from '../launch/run-kind.ts';
import type { LogLine } from '../run/run-log.ts';
import { type HostHistory, historyIn } from './history.ts';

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
  /** `left` has not been reversed, or could not be, and its `what` ends with the reason, if there is one. */
  outcome: 'reversed' | 'repeated' | 'left';
  what: string;
}

/** For a run that has ended. `lines` are its log's, from which a check's notes come. */
export function findingsOf(kind: RunKind, report: Report, lines: LogLine[] = []): RunFindings {
  const { preflight, hosts, value, dryRun } = report;
  return {
    preflight,
    changes: dryRun ? [] : changesOf(report, lines),
    reversals: reversalsOf(report.reversals ?? [], report.errors),
    history: kind === 'history' && typeof value === 'string' ? historyIn(value) : undefined,
    recap: hosts.some(({ counts }) => counts) ? hosts : undefined,
  };
}

const PASSED_OVER = /^(would run( on \S+)?|depends on an earlier change): /;
const SKIPPED_BY_CHECK = /^a check |\bcheck mode\b/i;

function changesOf({ steps, hosts, check }: Report, lines: LogLine[]): HostChanges[] {
  const said = groupBy(
    check ? lines.filter(({ stream, level }) => !stream && level === 'info') : [],
    (line) => line.step,
  );
  const describe = (step: StepReport): StepChanges => {
    const { key, label, source, item, delegate, diff, diffTruncated, error } = step;
    const changes = step.changes?.filter((change) => !PASSED_OVER.test(change)) ?? [];
    const notes = check ? notesOn(step, said.get(key) ?? []) : [];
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

function notesOn({ status, action, reason = '' }: StepReport, said: LogLine[]): string[] {
  // As in Ansible, a playbook's check skips what it cannot foresee. `raw` alone gives no reason.
  if (status === 'skipped' && (SKIPPED_BY_CHECK.test(reason) || (action === 'raw' && !reason.includes('condition'))))
    return [`would run: ${action}`];
  const texts = said.map(({ text }) => text);
  const start = texts.findIndex((text) => PASSED_OVER.test(text));
  return start < 0 ? [] : [texts.slice(start).join('\n')];
}

/** By the words that a reversal's message starts with. */
const OUTCOMES: Record<string, ReversalLine['outcome']> = {
  reversed: 'reversed',
  'would reverse': 'reversed',
  again: 'repeated',
  'would repeat': 'repeated',
  'could not reverse': 'left',
};

function reversalsOf(reversals: Reversed[], errors: Failure[]): HostReversals[] {
  const done = reversals.map(({ host, message }) => {
    const [, verb = '', what = message] = /^(.*?): (.*)$/s.exec(message) ?? [];
    return { host, outcome: OUTCOMES[verb] ?? 'left', what };
  });
  const left = errors.flatMap(({ message }) => {
    const [, host, what = ''] = /^not reversed on (.+?): (.*)$/s.exec(message) ?? [];
    return host ? { host, outcome: 'left' as const, what } : [];
  });
  return [...groupBy([...done, ...left], ({ host }) => host)].map(([host, lines]) => ({
    host,
    lines: lines.map(({ outcome, what }) => ({ outcome, what })),
  }));
}
