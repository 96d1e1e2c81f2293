import { type FlowEdge, type FlowNode, flowOf, indent } from './flow.ts';
import type { Outline } from './outline.ts';

const BRACKETS = { entry: ['([', '])'], group: ['(', ')'], action: ['[', ']'] };

export function renderMermaid(entries: Outline[]): string[] {
  const { nodes, edges } = flowOf(entries);
  return ['flowchart TD', ...indent([...nodes.flatMap(nodeLines), ...edges.map(edgeLine)])];
}

function nodeLines({ id, lines, kind, inner }: FlowNode): string[] {
  const [open, close] = BRACKETS[kind];
  const all = [`${id}${open}"${lines.map(escaped).join('<br>')}"${close}`, ...inner.flatMap(nodeLines)];
  return kind === 'group' ? [`subgraph in_${id} [" "]`, ...indent(all), 'end'] : all;
}

const edgeLine = ({ from, to, label, isAside }: FlowEdge): string =>
  `${from} ${isAside ? '-.->' : '-->'}${label ? `|${label}|` : ''} ${to}`;

/** Even in quotes, Mermaid reads HTML, Markdown, icons, formulas and directives. */
const escaped = (text: string): string =>
  text.replace(/["#$%&*:;<>[\\\]`~]|(?<![a-z\d])_|_(?![a-z\d])/gi, (character) => `#${character.charCodeAt(0)};`);
