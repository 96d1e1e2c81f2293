import { dirname, join, resolve } from 'node:path';
import { tableAt } from '../../../../files/documents/build.ts';
import {
  entriesOf,
  type Node,
  type ScalarNode,
  type TableEntry,
  type TableNode,
} from '../../../../files/documents/node.ts';
import { isFolder } from '../../../../files/is-folder.ts';
import type { Span } from '../../../../program/index.ts';
import type { Message } from '../../../../values/message.ts';
import type { Fields } from '../../kit/fields.ts';
import { nativeTable } from '../../kit/native.ts';
import { isRemote } from '../remote/address.ts';
import { discover, yamlFile } from './files.ts';
import type { WorkflowReporter } from './reporter.ts';
import { survey, type TaskSurvey } from './survey.ts';

const KEYS = [
  ...['name', 'desc', 'description', 'version', 'metadata', 'defaults', 'vars', 'env', 'dotenv', 'tasks', 'modules'],
  ...['config', 'exports', 'env_groups', 'environments', 'env_config', 'env_security'],
  ...['steps', 'dir', 'secrets', 'registries', 'required'],
] as const;

/** The file that is run, or one import of a module. */
export interface OrchstepWorkflow {
  fields: Fields<(typeof KEYS)[number]>;
  folder: string;
  /** Its `config`, then those of the files beside it. */
  configs: TableNode[];
  exports?: Node;
  tasks: Map<string, Node>;
  survey: TaskSurvey;
  modules: Map<string, OrchstepWorkflow | AbsentModule>;
  imported?: ModuleImport;
}

/** One that cannot be read. Its `fault` is reported only if a step calls it. */
interface AbsentModule {
  fault?: Message;
  at: Span;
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
  /** The copy of the repository that it is in, if it was fetched. */
  repository?: string;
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
  const manifest = await besideIt('orchstep-module');
  const settings = await besideIt('orchstep-config', 'orchstep_config', '.orchstep/orchstep_config');
  const tasks = new Map(fields.entries('tasks').map(({ key, node }) => [key, node]));
  const steps = fields.get('steps');
  if (steps && tasks.size > 0)
    reporter.error('a workflow has both `steps` and `tasks`', 'make the steps the task `main`', steps.span);
  else if (steps) tasks.set('main', nativeTable({ steps }, steps.span));
  if (!isSingleFile) await addTaskFiles(tasks, join(folder, 'tasks'), document, reporter);
  if (imported && fields.get('dotenv'))
    reporter.warn(
      "a module's `dotenv` is not loaded",
      'name the files in the workflow that is run',
      fields.table.keys.get('dotenv') ?? document.span,
    );
  const workflow: OrchstepWorkflow = {
    fields,
    folder,
    configs: [
      tableAt(document, 'config'),
      tableAt(manifest, 'config'),
      tableAt(settings, 'config'),
      tableAt(settings),
    ].flatMap((table) => table ?? []),
    exports: fields.get('exports') ?? tableAt(manifest)?.fields.exports,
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

/** A file whose name starts with `_` is a draft or a helper, and is read only if another task calls it. */
async function addTaskFiles(
  tasks: Map<string, Node>,
  folder: string,
  document: Node,
  { context }: WorkflowReporter,
): Promise<void> {
  for (let count = -1; count < tasks.size; ) {
    count = tasks.size;
    const called = survey(tasks).calls.map(({ task }) => task);
    const isWanted = (name: string, file: string): boolean =>
      !tasks.has(name) && (!file.startsWith('_') || called.includes(name));
    for (const [name, node] of await discover(folder, document, context, isWanted))
      if (!tasks.has(name)) tasks.set(name, node);
  }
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
  by.modules.set(alias, { at: source.span });
  let [target, repository] = [resolve(by.folder, source.text), by.imported?.repository];
  if (isRemote(source.text) && !isFolder(target)) {
    const request = {
      alias,
      source,
      version: fields.scalar('version'),
      registries: registriesOf(by),
      folder: by.folder,
    };
    const found = await reporter.remoteModules.find(request);
    if (!('repository' in found)) return void by.modules.set(alias, found);
    [target, repository] = [found.folder, found.repository];
  } else if (repository && !`${target}/`.startsWith(`${repository}/`))
    return reporter.error(
      `the module \`${alias}\` is outside the repository that imports it`,
      'name it by its address',
      source.span,
    );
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
  const imported = {
    by,
    alias,
    prefix,
    config: tableAt(fields.table, 'config'),
    source,
    chain: [...chain, path],
    repository,
  };
  if (document) by.modules.set(alias, await loadWorkflow(document, path, reporter, imported));
}

/** Its own, and then those of its importers. */
const registriesOf = ({ fields, imported }: OrchstepWorkflow): TableEntry<Node>[] => [
  ...fields.entries('registries'),
  ...(imported ? registriesOf(imported.by) : []),
];

/** What the configuration gives under these keys. The workflow's own wins over a file's, and a module's over its importer's. */
export function settingsAt({ configs, imported }: OrchstepWorkflow, ...keys: string[]): TableNode[] {
  return [
    ...configs.flatMap((config) => tableAt(config, ...keys) ?? []),
    ...(imported ? settingsAt(imported.by, ...keys) : []),
  ];
}
