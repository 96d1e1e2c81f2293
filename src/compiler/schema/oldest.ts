import { makeScalar, makeTable, setField, tableAt, takeField } from '../../files/documents/build.ts';
import { entriesOf, type ScalarNode, scalarsWithin, type TableNode } from '../../files/documents/node.ts';

const PATH_PREFIX = 'path:';

/** Whether a text under `variables.required` is a label. In a native file it would be a default in the wrong place. */
export function hasOldestSpellings(root: TableNode): boolean {
  const variables = tableAt(root, 'variables');
  const names = ['required', 'defined'].flatMap((group) => [...(tableAt(variables, group)?.keys.keys() ?? [])]);
  const hasOwnKey = root.keys.has('execute') || tableAt(variables, 'special') !== undefined;
  return hasOwnKey || names.some((name) => name.startsWith(PATH_PREFIX));
}

/** Rewrites the variables of scenario-rs up to 0.3 as its next versions wrote them. */
export function rewriteOldestSpellings(root: TableNode): void {
  for (const node of [...scalarsWithin(root.fields.tasks), ...scalarsWithin(tableAt(root, 'variables', 'defined'))])
    dropPathPrefixes(node);
  const variables = tableAt(root, 'variables');
  if (!variables) return;
  const required = tableAt(variables, 'required');
  for (const { key, keySpan, node } of entriesOf(required)) {
    if (!required || node.kind !== 'scalar' || typeof node.value !== 'string') continue;
    const type = key.startsWith(PATH_PREFIX) ? 'Path' : 'String';
    takeField(required, key);
    setField(required, withoutPathPrefix(key), typedInput(type, 'label', node), keySpan);
  }
  const defined = tableAt(variables, 'defined');
  for (const { key, keySpan, node } of entriesOf(defined)) {
    if (!defined || !key.startsWith(PATH_PREFIX)) continue;
    takeField(defined, key);
    setField(defined, withoutPathPrefix(key), node, keySpan);
  }
  liftTimestamp(variables);
}

const withoutPathPrefix = (key: string): string => (key.startsWith(PATH_PREFIX) ? key.slice(PATH_PREFIX.length) : key);

function dropPathPrefixes(node: ScalarNode): void {
  const text = node.text.replace(/(?<!\$)\{path:([\w-]+)\}/g, '{$1}');
  // Offsets into the new text no longer lead to the file's, so a fault in it points at all of it.
  if (text !== node.text) Object.assign(node, { text, value: text, locate: undefined });
}

function typedInput(type: string, field: string, value: ScalarNode): TableNode {
  const input = makeTable(value.span);
  setField(input, 'type', makeScalar(type, value.span));
  setField(input, field, value);
  return input;
}

/** `timestamp` is the only name that `special` ever had. Any other stays, and is reported as an unknown key. */
function liftTimestamp(variables: TableNode): void {
  const special = tableAt(variables, 'special');
  const format = special?.fields.timestamp;
  if (special && format?.kind === 'scalar') {
    const input = typedInput('Timestamp', 'format', format);
    setField(input, 'read_only', makeScalar(true, format.span));
    const required = tableAt(variables, 'required') ?? makeTable(special.span);
    if (!variables.keys.has('required')) setField(variables, 'required', required);
    setField(required, 'timestamp', input, special.keys.get('timestamp'));
    takeField(special, 'timestamp');
  }
  if (special?.keys.size === 0) takeField(variables, 'special');
}
