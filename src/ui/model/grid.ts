import type { PlannedStep } from '../../../../program/plan.ts';
import { groupBy } from '../../../model/group-by.ts';
import type { RunState, StepState } from '../../../model/run-state.ts';
import { flattened, isExpected } from '../../../model/tree.ts';
import { type ShownStatus, statusOf } from '../parts/status.tsx';

/** The column of the steps that have no host. */
export const HERE = '';

export interface Cell {
  status: ShownStatus;
  /** Of the step's runs on this host, the one to show: one that is under way, or else one that failed, or else the last. */
  node: StepState;
}

interface GridRow {
  step: PlannedStep;
  depth: number;
  status: ShownStatus;
  cells: Map<string, Cell>;
}

const URGENCY: ShownStatus[] = ['running', 'failed', 'allowed', 'ok', 'planned', 'skipped'];

function cellOf(nodes: StepState[]): Cell | undefined {
  // Only the latest attempt counts.
  const latest = [...new Map(nodes.map((node) => [node.key.replace(/~[^#]*#\d+/g, ''), node])).values()];
  for (const status of URGENCY) {
    const node = latest.findLast((each) => statusOf(each) === status);
    if (node) return { status, node };
  }
  return undefined;
}

/** A row for each step that is expected or has run, and a column for each host. */
export function gridOf({ plan, steps, result }: RunState): { hosts: string[]; rows: GridRow[] } {
  const byId = groupBy(steps.values(), ({ id }) => id);
  const hosts = new Set<string>();
  const shown = (planned: PlannedStep[]): PlannedStep[] =>
    planned
      .filter((step) => isExpected(step) || byId.has(step.id))
      .map((step) => ({ ...step, children: shown(step.children) }));
  // A step with `hosts` or a loop has one node for the whole, and under it one for each host or item.
  const fanOutOf = (node: StepState): StepState | undefined => {
    const parent = steps.get(node.parent ?? '');
    return parent?.id === node.id ? parent : undefined;
  };
  const rows = flattened(shown(plan)).map(({ step, depth }): GridRow => {
    const nodes = byId.get(step.id) ?? [];
    const isHere = nodes.every(({ host }) => host === undefined) && !/^(steps|parallel|sequence)$/.test(step.action);
    const ownRuns = nodes.filter((node) =>
      isHere ? !fanOutOf(node) : node.host !== undefined && fanOutOf(node)?.host !== node.host,
    );
    const cells = new Map<string, Cell>();
    for (const [host, own] of groupBy(ownRuns, (node) => node.host ?? HERE)) {
      cells.set(host, cellOf(own) as Cell);
      hosts.add(host);
    }
    const status = cellOf(nodes.filter((node) => !fanOutOf(node)))?.status ?? (result ? 'unreached' : 'pending');
    return { step, depth, status, cells };
  });
  for (const { name } of result?.hosts ?? []) hosts.add(name);
  return { hosts: [...hosts].sort((a, b) => Number(b === HERE) - Number(a === HERE)), rows };
}

/** Of too many hosts to draw, those that failed, then those that are running, then the first. */
export function mostUrgent(hosts: string[], rows: GridRow[], count: number): string[] {
  if (hosts.length <= count) return hosts;
  const having = (status: ShownStatus): string[] =>
    hosts.filter((host) => rows.some(({ cells }) => cells.get(host)?.status === status));
  return [...new Set([...having('failed'), ...having('running'), ...hosts])].slice(0, count);
}
