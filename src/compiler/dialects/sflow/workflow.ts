import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import type { Span } from '../../../program/index.ts';
import type { DialectContext } from '../dialect.ts';
import type { Reporting } from '../kit/faults.ts';
import type { Fields } from '../kit/fields.ts';
import { toIdentifier } from '../kit/names.ts';
import type { Draft } from '../kit/native.ts';
import { type PythonValue, variable } from '../python/values/code.ts';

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
  'variables',
] as const;

export interface Replicas {
  /** How many there are of each combination of the domains. */
  count?: PythonValue;
  /** Each swept variable's domain. */
  domains: Map<string, PythonValue>;
  total: PythonValue;
  isSequential: PythonValue;
  /** The name of each. */
  names: PythonValue;
}

/** What starts a task's script. */
export interface SflowOperator {
  name: string;
  type: string;
  settings: Fields<string>;
}

export interface SflowTask {
  name: string;
  at: Span;
  fields: Fields<(typeof TASK_KEYS)[number]>;
  backend: Backend;
  operator: SflowOperator;
  dependsOn: ScalarNode[];
  replicas?: Replicas;
  /** As `allot` takes them. */
  resources: Map<string, PythonValue>;
  probes: Partial<Record<'readiness' | 'failure', Node>>;
}

export interface Artifact {
  uri(): PythonValue;
  path(): PythonValue;
  /** Its address, if the command line can give another. */
  input(): Draft;
  /** The step that writes its `content`, or looks whether it is there. */
  preparing(): Draft;
}

/** Where tasks run: this machine, or nodes that the Slurm provider allocates. */
export interface Backend {
  name: string;
  /** The name of its provider. */
  identifier: string;
  isDefault: boolean;
  isSlurm: boolean;
  /** It is this machine as one node, which needs no working out. */
  isLocalhost: boolean;
  /** Whether its nodes are read. Only then are they allocated. */
  isUsed: boolean;
  nodes(): PythonValue;
  job(): PythonValue;
  provider(): Draft;
}

export interface SflowVariable {
  /** As sflow has it in the end: text, unless it has a `type`. */
  value: PythonValue;
  /** With the type of the value that was written or worked out. */
  asWritten: PythonValue;
  /** Its text in the file, if that is no template. */
  plainText?: string;
}

interface WorkflowVariables {
  has(name: string): boolean;
  read(name: string): SflowVariable;
  /** The values to sweep: a list given on the command line, or else the file's. */
  domainOf(name: string): PythonValue;
  /** If this is the text of a variable without a `type`: the number or boolean that was written. */
  numberBehind(value: PythonValue): PythonValue | undefined;
  /** The inputs, and the environment that commands get from the start and once the nodes are known. */
  declarations(): { inputs: Map<string, Draft> } & Record<'env' | 'lateEnv', Map<string, PythonValue>>;
}

/** What the parts of one file share. */
export interface SflowWorkflow extends Pick<DialectContext, 'diagnostics' | 'builtinValue'> {
  reporting: Reporting;
  name: PythonValue;
  variables: WorkflowVariables;
  backends: Map<string, Backend>;
  artifacts: Map<string, Artifact>;
  tasks: Map<string, SflowTask>;
  /** Whether `--missable-tasks` allows for this task, and no file has it. */
  isMissing(task: string): boolean;
  /** What every task has in its environment. */
  env: Map<string, PythonValue>;
  /** What is worked out once Slurm has given its nodes, in order. */
  late: Map<string, PythonValue>;
  /** Counts the reads of such values, so that a caller can tell whether its expression made one. */
  lateReads: number;
}

/** A value that is worked out once, before the first task, in a variable whose name is made of these words. */
export function lateValue(workflow: SflowWorkflow, words: string[], work: () => PythonValue): PythonValue {
  // The escape keeps `a-b` and `a_b` apart.
  const name = toIdentifier(['sflow', ...words].join('_').replace(/\W/g, (mark) => `_${mark.charCodeAt(0)}_`));
  const value = workflow.late.get(name) ?? work();
  workflow.late.set(name, value);
  workflow.lateReads++;
  return variable(name, value.kind);
}
