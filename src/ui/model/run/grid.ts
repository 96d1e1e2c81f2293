// A run as a table of hosts by steps.

import type { PlannedStep } from '../../../program/plan.ts';
import { groupBy } from '../group-by.ts';
import { planAsRun } from './run-plan.ts';
import type { RunState, StepState } from './run-state.ts';
import {
  changeOf,
  type HostCount,
  isBlock,
  isDone,
  type ShownStatus,
  type StepChange,
  statusOf,
} from './step-status.ts';
import { isExpected } from './tree.ts';

/** The column of the steps that have no host. */
export const HERE = '';

export const hostName = (host: string): string => (host === HERE ? 'this machine' : host);

export interface Cell {
  status: ShownStatus;
  change?: StepChange;
  /**
   * Of the step's runs on this host, the one to show: one that is under way, or else one that failed, or else the last.
   * Absent while the host waits.
   */
  node?: StepState;
}

export interface GridRow extends Omit<Cell, 'node'> {
  step: PlannedStep;
  depth: number;
  /** Once it has begun, while it is not done on all its hosts. */
  count?: HostCount;
  cells: Map<string, Cell>;
}

/** The hosts on which a step ought to run, and whether each may still get to it. */
type DueHosts = Map<string, 'pending' | 'unreached'>;

const URGENCY: ShownStatus[] = ['running', 'failed', 'cancelled', 'allowed', 'ok', 'planned', 'earlier', 'skipped'];

/** Of runs that ended alike, the one whose work may still stand speaks for them all. */
const WEIGHT: (StepChange | undefined)[] = ['unchanged', 'rolled back', undefined, 'would change', 'changed'];

/** A row for each step that is expected or has run, and a column for each host. */
export function gridOf(state: RunState): { hosts: string[]; rows: GridRow[] } {
  const byId = groupBy(state.steps.values(), ({ id }) => id);
  const rowsOf = (planned: PlannedStep[], depth: number, outer: DueHosts): GridRow[] =>
    planned.flatMap((step) => {
      const nodes = byId.get(step.id) ?? [];
      if (nodes.length === 0 && !isExpected(step)) return [];
      const due = ownHosts(nodes) ?? (isExpected(step) ? outer : new Map());
      const row = { step, depth, ...rowOf(step, nodes, due, state) };
      return [row, ...rowsOf(step.children, depth + 1, dueInside(row, due))];
    });
  const rows = rowsOf(planAsRun(state), 0, new Map());
  const hosts = new Set([
    ...[...state.steps.values()].flatMap((node) => node.hosts ?? []),
    ...rows.flatMap(({ cells }) => [...cells.keys()]),
    ...(state.result?.hosts ?? []).map(({ name }) => name),
  ]);
  return { hosts: [...hosts].sort((a, b) => Number(b === HERE) - Number(a === HERE)), rows };
}

function ownHosts(nodes: StepState[]): DueHosts | undefined {
  const node = nodes.findLast(({ hosts }) => hosts);
  if (!node?.hosts) return undefined;
  const hosts = isDone(statusOf(node)) ? [] : node.hosts;
  return new Map(hosts.map((host) => [host, node.status === 'running' ? 'pending' : 'unreached']));
}

/** Nothing more runs inside a step where that has ended, and nothing was missed where it ended well. */
function dueInside({ cells }: GridRow, due: DueHosts): DueHosts {
  const inside: DueHosts = new Map(due);
  for (const [host, { status }] of cells) {
    if (isDone(status)) inside.delete(host);
    else if (inside.has(host) && status !== 'running' && status !== 'pending') inside.set(host, 'unreached');
  }
  return inside;
}

function rowOf(step: PlannedStep, nodes: StepState[], due: DueHosts, state: RunState): Omit<GridRow, 'step' | 'depth'> {
  // A step with `hosts` or a loop has one node for the whole, and under it one for each host or item.
  const fanOutOf = (node: StepState): StepState | undefined => {
    const parent = state.steps.get(node.parent ?? '');
    return parent?.id === node.id ? parent : undefined;
  };
  const isHere = due.size === 0 && nodes.every(({ host }) => host === undefined) && !isBlock(step);
  const ownRuns = nodes.filter((node) =>
    isHere ? !fanOutOf(node) : node.host !== undefined && fanOutOf(node)?.host !== node.host,
  );
  const cells = new Map<string, Cell>();
  for (const [host, own] of groupBy(ownRuns, (node) => node.host ?? HERE)) cells.set(host, cellOf(own, state) as Cell);

  const done = [...cells.values()].filter(({ status }) => isDone(status)).length;
  const total = new Set([...due.keys(), ...cells.keys()]).size;
  const count = cells.size > 0 && total > 1 && done < total ? { done, total } : undefined;
  for (const [host, status] of due) if (status === 'pending' && !cells.has(host)) cells.set(host, { status });

  const whole = cellOf(
    nodes.filter((node) => !fanOutOf(node)),
    state,
  );
  if (!whole) return { status: state.result ? 'unreached' : 'pending', cells };
  if (count && isDone(whole.status)) return { status: 'partial', count, cells };
  // The whole of a playbook's task ends well though every host has skipped it, and fails though a `rescue` follows.
  const ended = whole.status === 'running' || done < total ? [] : [...cells.values()].map(({ status }) => status);
  if (ended.includes('allowed')) return { status: 'allowed', cells };
  if (whole.status === 'ok' && ended.length > 0 && ended.every((status) => status === 'skipped'))
    return { status: 'skipped', cells };
  return { status: whole.status, change: whole.change, count, cells };
}

function cellOf(nodes: StepState[], state: RunState): Cell | undefined {
  // Only the latest attempt counts.
  const latest = [...new Map(nodes.map((node) => [node.key.replace(/~[^#]*#\d+/g, ''), node])).values()];
  const weightOf = (node: StepState): number => WEIGHT.indexOf(changeOf(node, state));
  for (const status of URGENCY) {
    const alike = latest.filter((each) => statusOf(each) === status);
    const node = alike.sort((a, b) => weightOf(a) - weightOf(b)).at(-1);
    if (node) return { status, change: changeOf(node, state), node };
  }
  return undefined;
}

/** Of too many hosts to draw, those that failed, then those that are running, then the first. */
export function mostUrgent(hosts: string[], rows: GridRow[], count: number): string[] {
  if (hosts.length <= count) return hosts;
  const having = (status: ShownStatus): string[] =>
    hosts.filter((host) => rows.some(({ cells }) => cells.get(host)?.status === status));
  return [...new Set([...having('failed'), ...having('cancelled'), ...having('running'), ...hosts])].slice(0, count);
}
