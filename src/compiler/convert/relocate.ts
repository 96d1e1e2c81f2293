import { dirname, relative, resolve } from 'node:path';
import { entriesOf, type Node, type ScalarNode } from '../../files/documents/node.ts';
import { escapeHoles } from '../expressions/placeholders.ts';

/** The ends of the key paths that hold a local path, in a step or in a task. */
const LOCAL_PATH =
  /(^|\/)(parent|inventory|embed|(env_files|environ(\/[^/]+)?\/load)(\/path)?|private_key|(local|remote|remote_sudo)(\/[^/]+)?\/script|write(\/[^/]+)?\/template|sftp_copy(\/[^/]+)?\/source)$/;
const IMPORT = /^\/imports\/[^/]+$/;
const USER_DATA = /(^|\/)(variables|with|set|env|content|json|headers|default|matrix|for_each|returns)(\/|$)/;

/**
 * The document as one file in `destination` must write it: relative paths still lead where they did, and text that was
 * no template is escaped. `folder` is what positions are relative to.
 */
export function relocate(node: Node, folder: string, destination: string, keyPath = ''): Node {
  if (node.kind === 'list')
    return { ...node, items: node.items.map((item) => relocate(item, folder, destination, keyPath)) };
  if (node.kind === 'table') {
    const fields = entriesOf(node).map(({ key, node }) => [
      key,
      relocate(node, folder, destination, `${keyPath}/${key}`),
    ]);
    return { ...node, fields: Object.assign(Object.create(null), Object.fromEntries(fields)) };
  }
  if (typeof node.value !== 'string') return node;
  const text = node.verbatim ? escapeHoles(node.text) : node.text;
  const isPath = IMPORT.test(keyPath) || (LOCAL_PATH.test(keyPath) && !USER_DATA.test(keyPath));
  const isRelativePath = isPath && !/^(\/|~|\$?\{|-----)/.test(text);
  const detour = relative(destination, resolve(folder, dirname(node.span.file)));
  return withText(node, isRelativePath && detour ? `${detour}/${text.replace(/^\.\//, '')}` : text);
}

const withText = (node: ScalarNode, text: string): ScalarNode => ({ ...node, value: text, text });
