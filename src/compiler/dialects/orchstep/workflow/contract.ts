import { tableAt } from '../../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode, type TableNode } from '../../../../files/documents/node.ts';
import { canonicalName } from '../../../../program/name.ts';
import { suggestion } from '../../kit/names.ts';
import type { OrchstepWorkflow } from './load.ts';
import type { WorkflowReporter } from './reporter.ts';

/** The value of a variable in a table, where `-` and `_` in a name are the same. */
export const nodeNamed = (table: TableNode | undefined, name: string): Node | undefined =>
  entriesOf(table).find(({ key }) => canonicalName(key) === name)?.node;

/** The settings that a module's schema describes, and the parameters of one of its tasks. */
export function declarations({ configs, exports }: OrchstepWorkflow, task?: string): [string, TableNode][] {
  const schema = configs.map((config) => tableAt(config, 'schema')).find(Boolean);
  const params = task === undefined ? undefined : tableAt(exports, task)?.fields.params;
  const all: [string, Node][] = [
    ...[tableAt(schema, 'properties') ?? schema, tableAt(params)]
      .flatMap(entriesOf)
      .map(({ key, node }): [string, Node] => [key, node]),
    ...(params?.kind === 'list' ? params.items : []).map((node): [string, Node] => [
      (tableAt(node)?.fields.name as ScalarNode | undefined)?.text ?? '',
      node,
    ]),
  ];
  return all.flatMap(([name, node]) => (node.kind === 'table' ? [[canonicalName(name), node]] : []));
}

const FITS: Record<string, (node: Node) => boolean> = {
  integer: (node) => node.kind === 'scalar' && /^-?\d+$/.test(node.text),
  number: (node) => node.kind === 'scalar' && Number.isFinite(Number(node.text)),
  boolean: (node) => node.kind === 'scalar' && /^(true|false)$/.test(node.text),
  string: (node) => node.kind === 'scalar',
  array: (node) => node.kind === 'list',
  object: (node) => node.kind === 'table',
};

export interface ChoiceCheck {
  value: ScalarNode;
  name: string;
  choices: string[];
}

/** Checks a call against what the module declares. Gives the choices that can be checked only during the run. */
export function checkCall(
  module: OrchstepWorkflow,
  task: ScalarNode,
  given: TableNode | undefined,
  reporter: WorkflowReporter,
): ChoiceCheck[] {
  const { exports, imported } = module;
  if (exports && !exports.keys.has(task.text) && module.tasks.has(task.text)) {
    const help = suggestion(task.text, exports.keys.keys(), `it exports ${[...exports.keys.keys()].join(', ')}`);
    reporter.error(`the module \`${imported?.alias}\` does not export \`${task.text}\``, help, task.span);
  }
  return declarations(module, task.text).flatMap(([name, { fields }]): ChoiceCheck[] => {
    const value = nodeNamed(given, name) ?? nodeNamed(imported?.config, name);
    const [type, required] = [fields.type, fields.required].map((node) => (node?.kind === 'scalar' ? node.text : ''));
    const choices =
      fields.enum?.kind === 'list' ? fields.enum.items.map((item) => (item as ScalarNode).text) : undefined;
    if (!value) {
      if (required === 'true' && !fields.default)
        reporter.error(
          `the module \`${imported?.alias}\` needs \`${name}\``,
          "give it in the module's `config`, or in this step's `with`",
          task.span,
        );
    } else if (value.kind === 'scalar' && value.text.includes('{{')) return choices ? [{ value, name, choices }] : [];
    else if (FITS[type ?? '']?.(value) === false)
      reporter.error(`\`${name}\` must be of type ${type}`, 'the module declares it so', value.span);
    else if (choices && value.kind === 'scalar' && !choices.includes(value.text))
      reporter.error(`\`${name}\` must be one of ${choices.join(', ')}`, 'the module declares it so', value.span);
    return [];
  });
}
