import { type FlowEdge, type FlowNode, flowOf, indent } from './flow.ts';
import type { Outline } from './outline.ts';

const LOOKS = { entry: ', shape=oval', group: ', style=rounded', action: '' };
const DEFAULTS = ['node [shape=box, fontname="Helvetica"];', 'edge [fontname="Helvetica", fontsize=11];'];

export function renderDot(entries: Outline[]): string[] {
  const { nodes, edges } = flowOf(entries);
  return ['digraph scenario {', ...indent([...DEFAULTS, ...nodes.flatMap(nodeLines), ...edges.map(edgeLine)]), '}'];
}

function nodeLines({ id, lines, kind, inner }: FlowNode): string[] {
  const all = [`${id} [label="${lines.map(escaped).join('\\n')}"${LOOKS[kind]}];`, ...inner.flatMap(nodeLines)];
  return kind === 'group' ? [`subgraph cluster_${id} {`, ...indent(['color=gray;', ...all]), '}'] : all;
}

function edgeLine({ from, to, label, isAside }: FlowEdge): string {
  const attributes = [label && `label="${label}"`, isAside && 'style=dashed'].filter(Boolean).join(', ');
  return `${from} -> ${to}${attributes && ` [${attributes}]`};`;
}

/** Graphviz reads backslash escapes and HTML entities in a label. */
const escaped = (text: string): string => text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
