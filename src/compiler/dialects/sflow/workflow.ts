import { own } from '../../../values/operators.ts';
import type { Node } from '../../read/node.ts';
import type { DialectContext } from '../dialect.ts';
import type { Reporting } from '../kit/faults.ts';
import { mistake, unknownName } from '../kit/faults.ts';
import type { Draft } from '../kit/native.ts';
import { type Code, lazyTable, namespace, python } from '../python/code.ts';
import { INT } from '../python/kinds.ts';
import type { Scope } from '../python/scope.ts';
import { DOLLAR_TAGS, parseTemplate } from '../python/syntax/template.ts';
import { templatesReadBy } from '../python/templates.ts';
import type { Artifact } from './artifacts.ts';
import type { Backend } from './backends.ts';
import type { Task } from './tasks.ts';
import type { Variables } from './variables.ts';

/** What the parts of one file share. */
export interface Workflow extends Pick<DialectContext, 'diagnostics' | 'builtin'> {
  reporting: Reporting;
  name: Code;
  variables: Variables;
  backends: Map<string, Backend>;
  artifacts: Map<string, Artifact>;
  tasks: Map<string, Task>;
  /** What can be worked out only once Slurm has given its nodes, in order. */
  late: Map<string, Draft>;
  /** Counts the reads of such values, so that a caller can tell whether its expression made one. */
  lateReads: number;
}

/** `swept` are a replica's own values; `task` exists only in scripts. */
export function scopeOf(workflow: Workflow, swept?: Map<string, Code>, task?: Code): Scope {
  const { variables, backends, artifacts } = workflow;
  const variable = (name: string): Code => swept?.get(name) ?? variables.read(name);
  const among = <Item>(name: string, items: Map<string, Item>, code: (item: Item) => Code): Code =>
    namespace(`${name}s`, (key) => code(items.get(`${key}`) ?? unknownName(name, `${key}`, items.keys())));
  const contexts = new Map<string, () => Code>(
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
      contexts.get(name)?.() ??
      (isGuarded && !variables.has(name) ? { source: 'null', kind: { is: 'any' } } : variable(name)),
  };
}

/** One of sflow's contexts, which has just these fields. */
export const contextOf = (name: string, fields: Record<string, () => Code>): Code =>
  lazyTable(
    Object.keys(fields),
    (key) => own(fields, key)?.() ?? unknownName(`${name} field`, key, Object.keys(fields)),
  );

export const { piecesIn, textIn, valueIn, dataIn } = templatesReadBy((node) => parseTemplate(node, DOLLAR_TAGS));

/** A count, which may be written as text or as a template. */
export function countIn(node: Node | undefined, workflow: Workflow): Code | undefined {
  const value = node && valueIn(node, scopeOf(workflow));
  return value && (value.kind.is === 'int' ? value : python('int', INT, value));
}
