import type { PlannedStep, StepRole } from '../../runtime/events.ts';
import { groupBy } from './group-by.ts';
import type { RunState, StepNode } from './run-state.ts';

/** `pending` may still run; `unreached` never did. */
export type RowStatus = StepNode['status'] | 'pending' | 'unreached';

export interface TreeRow {
  /** The node's key, which a pending row keeps when its step starts. */
  key: string;
  id: string;
  depth: number;
  /** The step's label, or for one share of a step that fans out, its host or item. */
  title: string;
  role: StepRole;
  status: RowStatus;
  node?: StepNode;
}

/** The run as an outline: what has run, among the steps that are still to come. Handlers appear when they run. */
export function treeRows({ plan, steps, result }: RunState): TreeRow[] {
  const children = groupBy(steps.values(), ({ parent }) => parent);
  const rows: TreeRow[] = [];
  const addNode = (node: StepNode, planned: PlannedStep | undefined, depth: number, parent?: StepNode): void => {
    const { key, id, status } = node;
    const isShare = parent?.id === id;
    const title = (isShare && (node.host === parent.host ? node.item : node.host)) || node.label;
    rows.push({ key, id, depth, title, role: isShare ? 'step' : node.role, status, node });
    const shares = children.get(key)?.filter((child) => child.id === id) ?? [];
    for (const share of shares) addNode(share, planned, depth + 1, node);
    if (shares.length === 0) addLevel(planned?.children ?? [], depth + 1, node);
  };
  const addLevel = (planned: PlannedStep[], depth: number, parent?: StepNode): void => {
    const begun = groupBy(children.get(parent?.key) ?? [], ({ id }) => id);
    const isOpen = parent ? parent.status === 'running' : !result;
    const trail = parent?.key.slice(parent.id.length) ?? '';
    for (const step of planned) {
      const { id, label: title, role } = step;
      for (const node of begun.get(id) ?? []) addNode(node, step, depth, parent);
      if (begun.has(id) || !isExpected(step) || parent?.status === 'skipped') continue;
      rows.push({ key: id + trail, id, depth, title, role, status: isOpen ? 'pending' : 'unreached' });
    }
  };
  addLevel(plan, 0);
  return rows;
}

/** It runs unless something goes wrong first. */
export const isExpected = ({ role }: PlannedStep): boolean => role === 'step' || role === 'finally';

/** A plan's steps, parents first. */
export const flattened = <Step extends { children: Step[] }>(
  steps: Step[],
  depth = 0,
): { step: Step; depth: number }[] =>
  steps.flatMap((step) => [{ step, depth }, ...flattened(step.children, depth + 1)]);
