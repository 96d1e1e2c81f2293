import type { Node, TableNode } from '../../../files/documents/node.ts';
import { isOperationName, OPERATIONS } from '../../../operations/all.ts';
import type { StepNode } from '../../schema/nodes.ts';
import { bodyKeys } from './body.ts';

const LONGEST_LABEL = 60;
const COMMANDS = ['local', 'remote', 'remote_sudo'];
/** The field that says most about an action, if it has one of these. For an operation it is the first. */
const TELLING_FIELDS = ['command', 'script', 'destination', 'url', 'that', 'text', 'variable', 'code', 'provider'];

export function labelOf(node: StepNode): string {
  const { name, description, sequence } = node.fields;
  const [key = 'step'] = bodyKeys(node);
  const given = name ?? description ?? sequence;
  if (given) return given.text.trim().split('\n')[0] ?? '';
  const body = ['steps', 'parallel', 'flush', 'commit'].includes(key)
    ? undefined
    : (node as unknown as TableNode).fields[key];
  const gist = body?.kind === 'table' ? gistOfTable(key, body) : gistOf(body, key);
  return shortened(COMMANDS.includes(key) ? gist : `${key} ${gist}`);
}

/** The start of the text, short enough for one line of a run's progress. */
export function shortened(text: string): string {
  const [line = '', ...more] = text.trim().split('\n');
  return line.length > LONGEST_LABEL || more.length > 0
    ? `${[...line]
        .slice(0, LONGEST_LABEL - 2)
        .join('')
        .trimEnd()} …`
    : line;
}

function gistOfTable(action: string, table: TableNode): string {
  if (action === 'set') return [...table.keys.keys()].join(', ');
  const telling = isOperationName(action) ? Object.keys(OPERATIONS[action].fields) : TELLING_FIELDS;
  return gistOf(telling.map((field) => table.fields[field]).find(Boolean), action);
}

function gistOf(node: Node | undefined, action: string): string {
  if (node?.kind === 'list')
    return node.items.map((item) => gistOf(item, action)).join(action === 'assert' ? ', ' : ' ');
  return node?.kind === 'table' ? gistOfTable(action, node) : (node?.text ?? '');
}
