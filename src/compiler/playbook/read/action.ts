// The module of a task and its options, in each of the ways that they can be written.
import { makeScalar, withoutPrefix } from '../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode, spanWithin, type TableEntry } from '../../../files/documents/node.ts';
import { isTemplate } from '../../../playbook/data.ts';
import { moduleNamed, shortModuleName } from '../../../playbook/modules/index.ts';
import { FREE_FORM, mainName } from '../../../playbook/modules/options.ts';
import { optionWords } from '../../../playbook/modules/words.ts';
import type { Span } from '../../../program/index.ts';
import type { PlayTask } from '../../../program/playbook.ts';
import { RunError } from '../../../values/errors.ts';
import { badPlayShape } from '../../diagnostics/catalogue/playbooks.ts';
import type { PlayFile } from './file.ts';
import { entryFrom, isEmpty } from './written.ts';

export type WrittenAction = Pick<PlayTask, 'module' | 'options' | 'computedOptions'> & { moduleAt: Span };

const NAMES_A_FILE = ['include', 'include_tasks', 'import_tasks'];

/** Roles that are older than `package` name their module by this fact, which is what `package` does with `use`. */
const PACKAGE_MANAGER = /^\{\{\s*(?:ansible_pkg_mgr|ansible_facts(?:\.pkg_mgr|\[['"]pkg_mgr['"]\]))\s*\}\}$/;

/** `written` is the task's entry for its module, or its `action` or `local_action`. */
export function readAction(file: PlayFile, written: TableEntry<Node>, args: Node | undefined): WrittenAction {
  const isSpelledOut = written.key === 'action' || written.key === 'local_action';
  const { name, moduleAt, given } = isSpelledOut
    ? spelledOut(file, written.node)
    : { name: written.key, moduleAt: written.keySpan, given: [written.node] };
  const isHostsManager = PACKAGE_MANAGER.test(name);
  const module = isHostsManager ? 'package' : shortModuleName(name);
  const row = moduleNamed(module);
  const action: WrittenAction = { module, moduleAt, options: [] };
  if (isHostsManager)
    action.options.push(entryFrom({ key: 'use', keySpan: moduleAt, node: makeScalar(name, moduleAt) }));
  const takesText = row?.isFreeForm || NAMES_A_FILE.includes(module);
  const argsOptions = args?.kind === 'scalar' && isTemplate(args.text) ? [] : entriesOf(file.tableAt(args, '`args`'));
  if (args?.kind === 'scalar' && isTemplate(args.text))
    action.computedOptions = entryFrom({ key: 'args', keySpan: args.span, node: args });
  for (const option of [...argsOptions, ...given.flatMap((node) => optionsIn(file, module, node))]) {
    const isText = option.key === FREE_FORM;
    if (isText && !takesText && option.node.kind === 'scalar' && option.node.text.startsWith('{{')) {
      action.computedOptions = entryFrom(option, 'args');
      continue;
    }
    const key = isText && NAMES_A_FILE.includes(module) ? 'file' : (row && mainName(row, option.key)) || option.key;
    action.options = [...action.options.filter((other) => other.key !== key), entryFrom(option, key)];
  }
  return action;
}

/** `action: copy src=a`, or a table with `module`. */
function spelledOut(file: PlayFile, node: Node): { name: string; moduleAt: Span; given: Node[] } {
  const line = node.kind === 'table' ? node.fields.module : node;
  if (line?.kind !== 'scalar' || isEmpty(line)) {
    file.report(badPlayShape('this action names no module', 'write the module first, or as `module:`'), node.span);
    return { name: '', moduleAt: node.span, given: [] };
  }
  const [first = '', name = ''] = /^\s*(?:module=)?((?:\{\{.*?\}\}|\S)+)\s*/.exec(line.text) ?? [];
  const rest = withoutPrefix(line, first.length);
  const given: Node[] = [{ ...rest, value: rest.text }];
  if (node.kind === 'table') {
    const keys = new Map([...node.keys].filter(([key]) => key !== 'module' && key !== 'args'));
    given.unshift({ ...node, keys });
    if (node.fields.args) given.push(node.fields.args);
  }
  return { name, moduleAt: spanWithin(line, first.lastIndexOf(name), name.length), given };
}

function optionsIn(file: PlayFile, module: string, node: Node): TableEntry<Node>[] {
  if (node.kind === 'table') return entriesOf(node);
  if (isEmpty(node)) return [];
  try {
    if (node.kind === 'scalar' && typeof node.value === 'string' && node.tag !== '!vault') return wordsIn(module, node);
    throw new RunError(`\`${module}\` takes a table of options, or text`, 'if this is text, put it in quotes');
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    file.report(badPlayShape(error.message, error.help), node.span);
    return [];
  }
}

function wordsIn(module: string, line: ScalarNode): TableEntry<Node>[] {
  const piece = (text: string, from: number): ScalarNode => {
    const start = Math.max(from, line.text.indexOf(text, from));
    const locate = (offset: number, length: number): Span => spanWithin(line, start + offset, length);
    return { ...makeScalar(text, locate(0, text.length)), tag: line.tag, locate };
  };
  // A module that scc lacks may take a command, and cutting that into options would tear its Jinja apart.
  const isKnown = moduleNamed(module) !== undefined || NAMES_A_FILE.includes(module);
  const { words, freeForm } = optionWords(isKnown ? module : 'command', line.text);
  const options = words.map(({ key, value, start, valueStart }) => ({
    key,
    keySpan: spanWithin(line, start, key.length),
    node: piece(value, valueStart),
  }));
  if (freeForm === undefined) return options;
  const node = piece(freeForm, 0);
  return [{ key: FREE_FORM, keySpan: node.span, node }, ...options];
}
