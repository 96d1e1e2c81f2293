import { makeList, makeScalar, makeTable, setField, tableAt, takeField } from '../../files/documents/build.ts';
import { entriesOf, type Node, type TableEntry, type TableNode } from '../../files/documents/node.ts';
import { nearest } from '../../values/nearest.ts';
import { badTimestampFormat, twoSpellings, unknownChoice, unknownKey } from '../diagnostics/catalogue/shape.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { hasOldestSpellings, rewriteOldestSpellings } from './oldest.ts';

const TASK_TYPES = new Map([
  ['RemoteSudo', 'remote_sudo'],
  ['SftpCopy', 'sftp_copy'],
]);

const INPUT_TYPES = new Map([
  ['String', 'string'],
  ['Path', 'path'],
  ['Timestamp', 'string'],
]);

const entriesIn = (table: TableNode | undefined): TableEntry<Node>[] =>
  entriesOf(table).filter(({ key }) => !key.startsWith('x-'));

/** Rewrites what older versions of scenario-rs wrote into the native shape. */
export function rewriteOlderSpellings(root: TableNode, diagnostics: Diagnostics): void {
  if (hasOldestSpellings(root)) rewriteOldestSpellings(root);
  liftExecute(root, diagnostics);
  listNamedSteps(root);
  const tasks = tableAt(root, 'tasks');
  if (tasks) groupTypedTasks(tasks, diagnostics);
  for (const { node } of entriesIn(tableAt(tasks, 'sftp_copy'))) {
    if (node.kind !== 'table') continue;
    respell(node, 'source_path', 'source', diagnostics);
    respell(node, 'destination_path', 'destination', diagnostics);
  }
  for (const layer of [root, ...entriesIn(tableAt(root, 'environments')).map(({ node }) => node)]) {
    for (const { node } of entriesIn(tableAt(layer, 'variables', 'required'))) {
      if (node.kind === 'table') retypeInput(node, diagnostics);
    }
  }
}

/** Gives a key its native spelling, in `into` if that is another table. */
export function respell(table: TableNode, older: string, native: string, diagnostics: Diagnostics, into = table): void {
  const at = table.keys.get(older);
  const node = at && takeField(table, older);
  if (!at || !node) return;
  const other = into.keys.get(native);
  const written = into === table ? older : `execute.${older}`;
  if (other) diagnostics.report(twoSpellings(written, native), at, [{ message: 'the other is here', at: other }]);
  else setField(into, native, node, at);
}

function liftExecute(root: TableNode, diagnostics: Diagnostics): void {
  const execute = tableAt(root, 'execute');
  if (!execute) return;
  takeField(root, 'execute');
  for (const key of ['steps', 'on-fail', 'on_fail']) respell(execute, key, key, diagnostics, root);
  for (const { key, keySpan } of entriesIn(execute)) {
    diagnostics.report(unknownKey(key, '`execute`', 'it holds `steps`'), keySpan);
    root.damaged = true;
  }
}

function listNamedSteps(root: TableNode): void {
  const named = tableAt(root, 'steps');
  if (!named) return;
  const steps: Node[] = [];
  for (const { key, keySpan, node } of entriesIn(named)) {
    // One step that lacks its `[[ ]]` or its `-`: the shape check says so.
    if (node.kind !== 'table') return;
    if (!node.keys.has('name')) setField(node, 'name', makeScalar(key, keySpan));
    steps.push(node);
  }
  root.fields.steps = makeList(steps, named.span);
}

function groupTypedTasks(tasks: TableNode, diagnostics: Diagnostics): void {
  const typed = entriesIn(tasks).filter(({ node }) => tableAt(node)?.fields.type?.kind === 'scalar');
  // All leave first, since one may be named as an action is.
  for (const { key } of typed) takeField(tasks, key);
  for (const { key, keySpan, node } of typed) {
    const type = takeField(node as TableNode, 'type');
    if (type?.kind !== 'scalar') continue;
    const action = TASK_TYPES.get(type.text);
    if (!action) {
      const types = [...TASK_TYPES.keys()];
      diagnostics.report(unknownChoice('`type`', type.text, types, nearest(type.text, types)), type.span);
      tasks.damaged = true;
      continue;
    }
    if (!tasks.keys.has(action)) setField(tasks, action, makeTable(type.span));
    const group = tableAt(tasks, action);
    if (group?.keys.has(key)) diagnostics.report(twoSpellings(`tasks.${key}`, `tasks.${action}.${key}`), keySpan);
    else if (group) setField(group, key, node, keySpan);
  }
}

function retypeInput(input: TableNode, diagnostics: Diagnostics): void {
  const { type, format } = input.fields;
  const native = type?.kind === 'scalar' && INPUT_TYPES.get(type.text);
  if (!native) return;
  input.fields.type = makeScalar(native, type.span);
  if (type.text !== 'Timestamp') return;
  if (format?.kind === 'scalar' && !/[{}]/.test(format.text)) {
    input.fields.format = makeScalar(`{strftime:${format.text}}`, format.span);
  } else if (format) {
    diagnostics.report(badTimestampFormat(), format.span);
    takeField(input, 'format');
  }
  respell(input, 'format', 'default', diagnostics);
  if (!input.keys.has('default')) setField(input, 'default', makeScalar('{now}', type.span));
}
