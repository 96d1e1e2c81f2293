import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { DOLLAR_TAGS } from '../../../jinja/syntax/settings.ts';
import type { Span } from '../../../program/index.ts';
import { own } from '../../../values/operators.ts';
import type { DialectContext } from '../dialect.ts';
import type { Reporting } from '../kit/faults.ts';
import { mistake, unknownName } from '../kit/faults.ts';
import type { Fields } from '../kit/fields.ts';
import type { Draft } from '../kit/native.ts';
import { parseTemplate } from '../python/parse.ts';
import type { PythonScope } from '../python/scope.ts';
import { templatesReadBy } from '../python/templates.ts';
import { lazyTable, NONE, namespace, type PythonValue, python, withKind } from '../python/values/code.ts';
import { ANY, INT } from '../python/values/kinds.ts';

export const TASK_KEYS = [
  'name',
  'description',
  'script',
  'depends_on',
  'replicas',
  'resources',
  'backend',
  'operator',
  'retries',
  'timeout',
  'probes',
  'outputs',
] as const;

export interface Replicas {
  count?: PythonValue;
  /** Each swept variable's domain. */
  domains: Map<string, PythonValue>;
  total: PythonValue;
  isSequential: boolean;
}

export interface SflowTask {
  name: string;
  at: Span;
  fields: Fields<(typeof TASK_KEYS)[number]>;
  backend: Backend;
  operator: string;
  dependsOn: ScalarNode[];
  replicas?: Replicas;
  /** As `allot` takes them. */
  resources: Map<string, PythonValue>;
}

export interface Artifact {
  path(): PythonValue;
  /** The step that writes its `content`. */
  writing(): Draft;
}

/** Where tasks run: this machine, or nodes that the Slurm provider allocates. */
export interface Backend {
  name: string;
  /** The start of the names of its variables. */
  identifier: string;
  isDefault: boolean;
  isSlurm: boolean;
  /** Whether its nodes are read. Only then are they allocated. */
  isUsed: boolean;
  /** `backends.NAME` */
  context(): PythonValue;
  nodes(): PythonValue;
  provider(): Draft;
}

interface WorkflowVariables {
  has(name: string): boolean;
  read(name: string): PythonValue;
  /** The values to sweep: a list given on the command line, or else the file's. */
  domainOf(name: string): PythonValue;
  /** The inputs, and the environment that commands get from the start and once the nodes are known. */
  declarations(): Record<'inputs' | 'env' | 'lateEnv', Map<string, Draft>>;
}

/** What the parts of one file share. */
export interface SflowWorkflow extends Pick<DialectContext, 'diagnostics' | 'builtinValue'> {
  reporting: Reporting;
  name: PythonValue;
  variables: WorkflowVariables;
  backends: Map<string, Backend>;
  artifacts: Map<string, Artifact>;
  tasks: Map<string, SflowTask>;
  /** What can be worked out only once Slurm has given its nodes, in order. */
  late: Map<string, Draft>;
  /** Counts the reads of such values, so that a caller can tell whether its expression made one. */
  lateReads: number;
}

/** `swept` are a replica's own values; `task` exists only in scripts. */
export function scopeOf(workflow: SflowWorkflow, swept?: Map<string, PythonValue>, task?: PythonValue): PythonScope {
  const { variables, backends, artifacts } = workflow;
  const variable = (name: string): PythonValue => swept?.get(name) ?? variables.read(name);
  const among = <Item>(name: string, items: Map<string, Item>, code: (item: Item) => PythonValue): PythonValue =>
    namespace(`${name}s`, (key) => code(items.get(`${key}`) ?? unknownName(name, `${key}`, items.keys())));
  const contexts = new Map<string, () => PythonValue>(
    Object.entries({
      variables: () => namespace('variables', (key) => variable(`${key}`)),
      backends: () => among('backend', backends, (backend) => backend.context()),
      artifacts: () => among('artifact', artifacts, ({ path }) => contextOf('artifact', { path })),
      workflow: () => contextOf('workflow', { name: () => workflow.name }),
      task: () => task ?? mistake('`task` exists only in scripts', 'use `backends` here'),
    }),
  );
  return {
    language: 'jinja',
    lookUp: (name, isGuarded) =>
      contexts.get(name)?.() ?? (isGuarded && !variables.has(name) ? withKind(NONE, ANY) : variable(name)),
  };
}

/** One of sflow's contexts, which has just these fields. */
export const contextOf = (name: string, fields: Record<string, () => PythonValue>): PythonValue =>
  lazyTable(
    Object.keys(fields),
    (key) => own(fields, key)?.() ?? unknownName(`${name} field`, key, Object.keys(fields)),
  );

export const { piecesIn, textIn, valueIn, dataIn } = templatesReadBy((node) => parseTemplate(node, DOLLAR_TAGS));

/** A count, which may be written as text or as a template. */
export function countIn(node: Node | undefined, workflow: SflowWorkflow): PythonValue | undefined {
  const value = node && valueIn(node, scopeOf(workflow));
  return value && (value.kind.is === 'int' ? value : python('int', INT, value));
}
