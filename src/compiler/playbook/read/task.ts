import { makeScalar } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type TableEntry, type TableNode } from '../../../files/documents/node.ts';
import { LOOP_CONTROL_KEYS } from '../../../playbook/keywords.ts';
import { moduleNamed, shortModuleName } from '../../../playbook/modules/index.ts';
import { mainName } from '../../../playbook/modules/options.ts';
import type { Span } from '../../../program/index.ts';
import type { PlayTask } from '../../../program/playbook.ts';
import { nearest } from '../../../values/nearest.ts';
import { badPlayShape } from '../../diagnostics/catalogue/playbooks.ts';
import { readAction } from './action.ts';
import type { PlayFile } from './file.ts';
import { isLoopKeyword, KEYS, knownEntries, partOf, reportUnknown } from './keywords.ts';
import { entryFrom, nodeNamed } from './written.ts';

const MODULE_PLACES = new WeakMap<PlayTask, Span>();

/** Where the name of its module is written. */
export const moduleAt = (task: PlayTask): Span => MODULE_PLACES.get(task) ?? task.at;

const isActionKey = (key: string): boolean => key === 'action' || key === 'local_action';
const isOwnModule = (key: string): boolean =>
  moduleNamed(shortModuleName(key)) !== undefined || shortModuleName(key) === 'include';

export function readTask(file: PlayFile, table: TableNode, isHandler: boolean): PlayTask | undefined {
  const known = isHandler ? KEYS.handler : KEYS.task;
  const isKeyword = ({ key }: TableEntry<Node>): boolean =>
    (known.includes(key) || isLoopKeyword(key)) && !isActionKey(key);
  const written = chooseAction(
    file,
    entriesOf(table).filter((entry) => !isKeyword(entry)),
    known,
  );
  const keywords = entriesOf(table).filter((entry) => isKeyword(entry) && entry.key !== 'args');
  const part = partOf(file, table, keywords);
  if (!written) {
    const advice = 'add one, such as `command:`; each `- ` starts a new task';
    return void file.report(badPlayShape('this task has no module', advice), part.at);
  }
  const { moduleAt, ...action } = readAction(file, written, table.fields.args);
  const task: PlayTask = { ...part, ...action };
  MODULE_PLACES.set(task, moduleAt);
  if (written.key === 'local_action') {
    const local = entryFrom({ ...written, node: makeScalar('localhost', written.keySpan) }, 'delegate_to');
    task.keywords = [...task.keywords.filter(({ key }) => key !== local.key), local];
  }
  checkLoop(file, task, keywords);
  if (task.module === 'include') renewInclude(task);
  else if (task.module === 'include_tasks' || task.module === 'include_role') checkInclude(file, task, keywords);
  return task;
}

/** Of the keys that are no keywords, one is the module. The others are reported. */
function chooseAction(file: PlayFile, others: TableEntry<Node>[], known: string[]): TableEntry<Node> | undefined {
  const isSureAction = ({ key }: TableEntry<Node>): boolean =>
    isActionKey(key) || isOwnModule(key) || key.includes('.');
  const chosen = others.find(isSureAction) ?? others.find(({ key }) => !nearest(key, known)) ?? others[0];
  if (!chosen) return undefined;
  const row = moduleNamed(shortModuleName(chosen.key));
  for (const other of others.filter((each) => each !== chosen)) {
    if (row && mainName(row, other.key))
      reportUnknown(file, other, 'a task', [], `it is an option of \`${chosen.key}\`, so indent it further`);
    else if (isSureAction(other)) {
      const message = `this task has two modules, \`${chosen.key}\` and \`${other.key}\``;
      file.report(badPlayShape(message, 'start the second task with `- `'), other.keySpan);
    } else reportUnknown(file, other, 'a task', [...known, 'with_items']);
  }
  return chosen;
}

function checkLoop(file: PlayFile, { module }: PlayTask, keywords: TableEntry<Node>[]): void {
  const [loop, second] = keywords.filter(({ key }) => isLoopKeyword(key));
  if (second) file.report(badPlayShape('this task has two loops', 'keep one of them'), second.keySpan);
  if (loop && /^import_(?:tasks|role)$/.test(module)) {
    const advice = `write \`${module.replace('import', 'include')}\``;
    file.report(badPlayShape(`\`${module}\` cannot have a loop`, advice), loop.keySpan);
  }
  const control = file.tableAt(keywords.find(({ key }) => key === 'loop_control')?.node, '`loop_control`');
  if (control) knownEntries(file, control, '`loop_control`', LOOP_CONTROL_KEYS);
}

function checkInclude(file: PlayFile, { module, options }: PlayTask, keywords: TableEntry<Node>[]): void {
  const advice = `put it under the option \`apply\`, or write \`${module.replace('include', 'import')}\``;
  for (const written of keywords)
    if (!KEYS.include.includes(written.key) && !isLoopKeyword(written.key))
      reportUnknown(file, written, `\`${module}\``, [], advice);
  const applied = file.tableAt(nodeNamed(options, 'apply'), '`apply`');
  if (applied) knownEntries(file, applied, '`apply`', KEYS.apply);
}

/** The old `include` is an import unless it has a loop, and its other words are variables or tags. */
function renewInclude(task: PlayTask): void {
  task.module = task.keywords.some(({ key }) => isLoopKeyword(key)) ? 'include_tasks' : 'import_tasks';
  task.keywords.push(...task.options.filter(({ key }) => key === 'tags'));
  task.vars.push(...task.options.filter(({ key }) => key !== 'file' && key !== 'tags'));
  task.options = task.options.filter(({ key }) => key === 'file');
}
