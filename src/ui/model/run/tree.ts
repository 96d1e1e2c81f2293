import type { PlannedStep, StepRole } from '../../../program/plan.ts';
import { groupBy } from '../group-by.ts';
import { planAsRun } from './run-plan.ts';
import type { RunState, StepState } from './run-state.ts';
import { type HostCount, isDone, type RowStatus, statusOf } from './step-status.ts';

export interface TreeRow {
  /** The node's key, which a pending row keeps when its step starts. */
  key: string;
  id: string;
  depth: number;
  /** The step's label, or for a step's run on one host or in one iteration, that host or item. */
  title: string;
  role: StepRole;
  status: RowStatus;
  node?: StepState;
  /** For a step with `hosts` that is not done on all of them. */
  count?: HostCount;
}

/** The run as an outline: what has run, among the steps that are still to come. `on-fail` and `on_retry` steps appear when they run. */
export function treeRows({ plan, steps, result }: RunState): TreeRow[] {
  const children = groupBy(steps.values(), ({ parent }) => parent);
  const rows: TreeRow[] = [];
  const addNode = (node: StepState, planned: PlannedStep | undefined, depth: number, parent?: StepState): void => {
    const { key, id, status } = node;
    const isRepetition = parent?.id === id;
    const title = (isRepetition && turnOf(node, parent)) || node.label;
    const repetitions = children.get(key)?.filter((child) => child.id === id) ?? [];
    const hosts = (repetitions.length > 0 && node.hosts) || [];
    const done = repetitions.filter((each) => isDone(statusOf(each))).length;
    const count = done < hosts.length ? { done, total: hosts.length } : undefined;
    rows.push({ key, id, depth, title, role: isRepetition ? 'step' : node.role, status, node, count });
    for (const repetition of repetitions) addNode(repetition, planned, depth + 1, node);
    const begun = new Set(repetitions.map(({ host }) => host));
    for (const host of status === 'running' ? hosts.filter((each) => !begun.has(each)) : [])
      rows.push({ key: `${key}@${host}`, id, depth: depth + 1, title: host, role: 'step', status: 'pending' });
    if (repetitions.length === 0) addLevel(planned?.children ?? [], depth + 1, node);
  };
  const addLevel = (planned: PlannedStep[], depth: number, parent?: StepState): void => {
    const begun = groupBy(children.get(parent?.key) ?? [], ({ id }) => id);
    const isOpen = parent ? parent.status === 'running' : !result;
    const keySuffix = parent?.key.slice(parent.id.length) ?? '';
    for (const step of planned) {
      const { id, label: title, role } = step;
      for (const node of begun.get(id) ?? []) addNode(node, step, depth, parent);
      if (begun.has(id) || !isExpected(step) || parent?.status === 'skipped') continue;
      rows.push({ key: id + keySuffix, id, depth, title, role, status: isOpen ? 'pending' : 'unreached' });
    }
  };
  addLevel(planAsRun({ plan, steps }), 0);
  return rows;
}

/** A playbook's task has one turn for each host and item together. */
function turnOf({ host, item }: StepState, whole: StepState): string | undefined {
  if (host === whole.host) return item;
  return item && item !== whole.item ? `${host}: ${item}` : host;
}

/** It runs unless something goes wrong first. */
export const isExpected = ({ role }: PlannedStep): boolean => role === 'step' || role === 'finally';

/** A plan's steps, parents first. */
export const flattened = <Step extends { children: Step[] }>(
  steps: Step[],
  depth = 0,
): { step: Step; depth: number }[] =>
  steps.flatMap((step) => [{ step, depth }, ...flattened(step.children, depth + 1)]);
