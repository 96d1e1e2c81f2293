import type { Node, TableNode } from '../../read/node.ts';
import type { StepNode } from '../../schema/nodes.ts';
import { bodyKeys } from './body.ts';

const LONGEST_LABEL = 60;
const COMMANDS = ['local', 'remote', 'remote_sudo'];
/** The field that says most about an action, if it has one of these. */
const TELLING_FIELDS = ['command', 'script', 'destination', 'url', 'that', 'text', 'variable', 'code', 'provider'];

export function labelOf(node: StepNode): string {
  const { name, description, sequence } = node.fields;
  const [key = 'step'] = bodyKeys(node);
  const given = name ?? description ?? sequence;
  if (given) return given.text.trim().split('\n')[0] ?? '';
  const body = key === 'steps' || key === 'parallel' ? undefined : (node as unknown as TableNode).fields[key];
  const gist =
    key === 'set' && body?.kind === 'table'
      ? [...body.keys.keys()].join(', ')
      : gistOf(body, key === 'assert' ? ', ' : ' ');
  const [line = '', ...more] = (COMMANDS.includes(key) ? gist : `${key} ${gist}`).trim().split('\n');
  return line.length > LONGEST_LABEL || more.length > 0
    ? `${[...line]
        .slice(0, LONGEST_LABEL - 2)
        .join('')
        .trimEnd()} …`
    : line;
}

function gistOf(node: Node | undefined, between: string): string {
  if (node?.kind === 'list') return node.items.map((item) => gistOf(item, between)).join(between);
  if (node?.kind === 'table') return gistOf(TELLING_FIELDS.map((field) => node.fields[field]).find(Boolean), between);
  return node?.text ?? '';
}
