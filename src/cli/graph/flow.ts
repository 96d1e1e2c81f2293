import type { Outline } from './outline.ts';

export interface FlowNode {
  id: string;
  lines: string[];
  kind: 'entry' | 'group' | 'action';
  /** Drawn in one frame with it. */
  inner: FlowNode[];
}

export interface FlowEdge {
  from: string;
  to: string;
  label?: string;
  /** Off the path of a plain, successful run. */
  isAside?: boolean;
}

interface Flow {
  nodes: FlowNode[];
  edges: FlowEdge[];
}

/** An edge that waits for the step that comes next. */
type Lead = Omit<FlowEdge, 'to'>;

/** The order of the steps as a directed graph. Ids are counted, so that no user's text is ever one. */
export function flowOf(entries: Outline[]): Flow {
  const flow: Flow = { nodes: [], edges: [] };
  let count = 0;
  const connect = (leads: Lead[], to: string): void => void flow.edges.push(...leads.map((lead) => ({ ...lead, to })));

  const inOrder = (steps: Outline[], leads: Lead[], nodes: FlowNode[]): Lead[] =>
    steps.reduce((before, step) => add(step, before, nodes).ends, leads);

  const sideBySide = (steps: Outline[], leads: Lead[], nodes: FlowNode[]): Lead[] => {
    const added = steps.map((step) => ({ step, ...add(step, step.needs.length > 0 ? [] : leads, nodes) }));
    for (const { step, id } of added)
      for (const { from } of step.needs.flatMap((place) => added[place]?.ends ?? []))
        connect([{ from, label: 'needs' }], id);
    const needed = new Set(steps.flatMap(({ needs }) => needs));
    return added.length > 0 ? added.flatMap(({ ends }, place) => (needed.has(place) ? [] : ends)) : leads;
  };

  const add = (step: Outline, leads: Lead[], nodes: FlowNode[]): { id: string; ends: Lead[] } => {
    const id = `s${++count}`;
    const kind = entries.includes(step) ? 'entry' : step.steps.length > 0 ? 'group' : 'action';
    const node: FlowNode = { id, kind, lines: [step.label, ...step.notes], inner: [] };
    nodes.push(node);
    connect(leads, id);
    const ends = (step.isParallel ? sideBySide : inOrder)(step.steps, [{ from: id }], node.inner);
    if (step.repeats) for (const { from } of ends) connect([{ from, label: 'next item', isAside: true }], id);
    const elseEnds = step.branches.flatMap(({ role, steps }) => {
      const branchEnds = inOrder(steps, [{ from: id, label: role, isAside: role !== 'else' }], node.inner);
      return role === 'else' ? branchEnds : [];
    });
    return { id, ends: [...ends, ...elseEnds] };
  };

  for (const entry of entries) add(entry, [], flow.nodes);
  return flow;
}

export const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
