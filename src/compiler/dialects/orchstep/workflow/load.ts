import { dirname, join, resolve } from 'node:path';
import { tableAt } from '../../../../files/documents/build.ts';
import { entriesOf, type Node, type ScalarNode, type TableNode } from '../../../../files/documents/node.ts';
import { isFolder } from '../../../../files/is-folder.ts';
import type { Fields } from '../../kit/fields.ts';
import { discover, yamlFile } from './files.ts';
import type { WorkflowReporter } from './reporter.ts';
import { survey, type TaskSurvey } from './survey.ts';

const KEYS = [
  ...['name', 'desc', 'description', 'version', 'metadata', 'defaults', 'vars', 'env', 'dotenv', 'tasks', 'modules'],
  ...['config', 'exports', 'env_groups', 'environments', 'env_config', 'env_security'],
] as const;

/** The file that is run, or one import of a module. */
export interface OrchstepWorkflow {
  fields: Fields<(typeof KEYS)[number]>;
  folder: string;
  /** Its `config`, then those of the files beside it. */
  configs: TableNode[];
  exports?: TableNode;
  tasks: Map<string, Node>;
  survey: TaskSurvey;
  /** For a module that cannot be read, such as a remote one, this holds its `source`. */
  modules: Map<string, OrchstepWorkflow | ScalarNode>;
  imported?: ModuleImport;
}

interface ModuleImport {
  by: OrchstepWorkflow;
  alias: string;
  /** The aliases from the top, joined by `-`. */
  prefix: string;
  config?: TableNode;
  source: ScalarNode;
  /** The files that lead here. */
  chain: string[];
}

const MOST_NESTED = 10;

export async function loadWorkflow(
  document: Node,
  path: string,
  reporter: WorkflowReporter,
  imported?: ModuleImport,
): Promise<OrchstepWorkflow> {
  const { context } = reporter;
  const folder = dirname(path);
  const fields = reporter.fields(document, 'an OrchStep workflow', KEYS);
  const isSingleFile = imported && !/(^|\/)orchstep\.ya?ml$/.test(path);
  const besideIt = async (...stems: string[]): Promise<Node | undefined> => {
    const file = isSingleFile ? undefined : yamlFile(folder, ...stems);
    return file ? context.parse(file, document) : undefined;
  };
  const manifest = imported && (await besideIt('orchstep-module'));
  const settings = await besideIt('orchstep-config', 'orchstep_config');
  const discovered = isSingleFile ? [] : await discover(join(folder, 'tasks'), document, context);
  const tasks = new Map(fields.entries('tasks').map(({ key, node }) => [key, node]));
  for (const [name, node] of discovered) if (!tasks.has(name)) tasks.set(name, node);
  const workflow: OrchstepWorkflow = {
    fields,
    folder,
    configs: [
      tableAt(document, 'config'),
      tableAt(manifest, 'config'),
      tableAt(settings, 'config') ?? tableAt(settings),
    ].flatMap((table) => table ?? []),
    exports: tableAt(document, 'exports') ?? tableAt(manifest, 'exports'),
    tasks,
    survey: survey(tasks),
    modules: new Map(),
    imported,
  };
  const modules = fields.get('modules');
  const imports =
    modules?.kind === 'table' ? entriesOf(modules) : fields.items('modules').map((node) => ({ key: undefined, node }));
  for (const { key, node } of imports) await importModule(key, node, workflow, imported?.chain ?? [path], reporter);
  return workflow;
}

async function importModule(
  key: string | undefined,
  node: Node,
  by: OrchstepWorkflow,
  chain: string[],
  reporter: WorkflowReporter,
): Promise<void> {
  const fields = reporter.fields(node, 'a module', ['name', 'source', 'version', 'desc', 'config']);
  const [alias, source] = [key ?? fields.required('name')?.text, fields.required('source')];
  if (!alias || !source) return;
  by.modules.set(alias, source);
  const target = resolve(by.folder, source.text);
  if (/^(@|git@|\w+:\/\/|[\w-]+\.[\w.-]+\/)/.test(source.text) && !isFolder(target)) return;
  const path = isFolder(target)
    ? (yamlFile(target, 'orchstep', 'orchstep-module') ?? join(target, 'orchstep.yml'))
    : target;
  if (chain.includes(path) || chain.length > MOST_NESTED) {
    const fault = chain.includes(path) ? 'imports itself' : `is nested more than ${MOST_NESTED} deep`;
    return reporter.error(
      `the module \`${alias}\` ${fault}`,
      'move what the modules share into a module of its own',
      source.span,
    );
  }
  const document = await reporter.context.parse(path, source);
  const prefix = by.imported ? `${by.imported.prefix}-${alias}` : alias;
  const imported = { by, alias, prefix, config: tableAt(fields.table, 'config'), source, chain: [...chain, path] };
  if (document) by.modules.set(alias, await loadWorkflow(document, path, reporter, imported));
}

/** What the configuration gives under these keys. The workflow's own wins over a file's, and a module's over its importer's. */
export function settingsAt({ configs, imported }: OrchstepWorkflow, ...keys: string[]): TableNode[] {
  return [
    ...configs.flatMap((config) => tableAt(config, ...keys) ?? []),
    ...(imported ? settingsAt(imported.by, ...keys) : []),
  ];
}
