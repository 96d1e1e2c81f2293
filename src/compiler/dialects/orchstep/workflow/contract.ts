import { tableAt } from '../../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode, type TableNode } from '../../../../files/documents/node.ts';
import { canonicalName } from '../../../../program/name.ts';
import { suggestion } from '../../kit/names.ts';
import type { OrchstepWorkflow } from './load.ts';
import type { WorkflowReporter } from './reporter.ts';
import { textAt } from './survey.ts';

/** The value of a variable in a table, where `-` and `_` in a name are the same. */
export const nodeNamed = (table: TableNode | undefined, name: string): Node | undefined =>
  entriesOf(table).find(({ key }) => canonicalName(key) === name)?.node;

/** A setting of a module, or a parameter of one of its tasks. */
interface ModuleDeclaration {
  name: string;
  fields: TableNode['fields'];
  isRequired: boolean;
  isParameter?: boolean;
}

/** They are written as a table by name, or as a list in which each has a `name`. */
function declarationsIn(node: Node | undefined): ModuleDeclaration[] {
  const entries =
    node?.kind === 'list'
      ? node.items.map((item) => ({ key: textAt(item, 'name') ?? '', node: item }))
      : entriesOf(tableAt(node));
  return entries.flatMap(({ key, node: each }) =>
    each.kind === 'table'
      ? { name: canonicalName(key), fields: each.fields, isRequired: textAt(each, 'required') === 'true' }
      : [],
  );
}

/** Under `schema`; in the lists `required` and `optional`; or directly in `config`, each with a `type`. */
function settingsIn(config: TableNode): ModuleDeclaration[] {
  const schema = tableAt(config, 'schema');
  if (schema) return declarationsIn(tableAt(schema, 'properties') ?? schema);
  return [
    ...declarationsIn(config.fields.required).map((setting) => ({ ...setting, isRequired: true })),
    ...declarationsIn(config.fields.optional),
    ...declarationsIn(config).filter(({ fields }) => fields.type?.kind === 'scalar'),
  ];
}

/** The settings that a module describes, and the parameters of one of its tasks. */
export function declarations({ configs, exports }: OrchstepWorkflow, task?: string): ModuleDeclaration[] {
  const params = task === undefined ? undefined : tableAt(exports, task)?.fields.params;
  return [
    ...(configs.map(settingsIn).find((settings) => settings.length > 0) ?? []),
    ...declarationsIn(params).map((parameter) => ({ ...parameter, isParameter: true })),
  ];
}

export const declaredDefaults = (workflow: OrchstepWorkflow, name: string, task?: string): Node[] =>
  declarations(workflow, task).flatMap((declared) => (declared.name === name && declared.fields.default) || []);

/** `exports` is a table by task, or a list of names, which may stand under `tasks`. */
function exportedNames(exports: Node): string[] {
  const listed = tableAt(exports)?.fields.tasks ?? exports;
  if (listed.kind !== 'list') return entriesOf(tableAt(exports)).map(({ key }) => key);
  return listed.items.flatMap((item) => (item.kind === 'scalar' ? item.text : (textAt(item, 'name') ?? [])));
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
  const exported = exports && exports.kind !== 'scalar' ? exportedNames(exports) : undefined;
  if (exported && !exported.includes(task.text) && module.tasks.has(task.text)) {
    const help = suggestion(task.text, exported, `it exports ${exported.join(', ')}`);
    reporter.error(`the module \`${imported?.alias}\` does not export \`${task.text}\``, help, task.span);
  }
  return declarations(module, task.text).flatMap(({ name, fields, isRequired, isParameter }): ChoiceCheck[] => {
    const value = nodeNamed(given, name) ?? nodeNamed(imported?.config, name);
    const type = fields.type?.kind === 'scalar' ? fields.type.text : '';
    const choices =
      fields.enum?.kind === 'list' ? fields.enum.items.map((item) => (item as ScalarNode).text) : undefined;
    if (!value) {
      // OrchStep's own showcases leave out parameters that are marked as required.
      if (isRequired && !fields.default)
        reporter[isParameter ? 'warn' : 'error'](
          `the module \`${imported?.alias}\` needs \`${name}\``,
          "give it in the module's `config`, or in this step's `with`",
          task.span,
        );
    } else if (value.kind === 'scalar' && value.text.includes('{{')) return choices ? [{ value, name, choices }] : [];
    else if (FITS[type]?.(value) === false)
      reporter.error(`\`${name}\` must be of type ${type}`, 'the module declares it so', value.span);
    else if (choices && value.kind === 'scalar' && !choices.includes(value.text))
      reporter.error(`\`${name}\` must be one of ${choices.join(', ')}`, 'the module declares it so', value.span);
    return [];
  });
}
