import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { Node, ScalarNode } from '../../read/node.ts';
import type { Draft } from '../kit/native.ts';
import { type Code, dataCode, namespace, table } from '../python/code.ts';
import { mapScalars } from '../python/data.ts';
import { mistake } from '../python/faults.ts';
import { type Piece, piecesOf, templateOf, typedTemplateOf, typedValueOf } from '../python/render.ts';
import type { Reporting } from '../python/report.ts';
import type { Scope } from '../python/scope.ts';
import { DOLLAR_TAGS, parseTemplate } from '../python/syntax/template.ts';
import type { Backend } from './backends.ts';
import { unknownName } from './entries.ts';
import type { Task } from './tasks.ts';
import type { Variables } from './variables.ts';

/** What the parts of one file share. */
export interface Workflow {
  diagnostics: Diagnostics;
  reporting: Reporting;
  name: Code;
  variables: Variables;
  backends: Map<string, Backend>;
  /** Each one's path. */
  artifacts: Map<string, () => Code>;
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
      artifacts: () => among('artifact', artifacts, (path) => partsOf('artifact', { path })),
      workflow: () => partsOf('workflow', { name: () => workflow.name }),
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

/** An object with just these parts. */
export function partsOf(name: string, parts: Record<string, () => Code>): Code {
  const known = new Map(Object.entries(parts));
  return {
    get source(): string {
      return table([...known].map(([key, part]) => [key, part()])).source;
    },
    kind: { is: 'dict' },
    part: (key) => known.get(`${key}`)?.() ?? unknownName(`${name} field`, `${key}`, known.keys()),
  };
}

export const piecesIn = (node: ScalarNode, scope: Scope): Piece[] =>
  piecesOf(parseTemplate(node, DOLLAR_TAGS), node, scope);

export const textIn = (node: ScalarNode, scope: Scope): ScalarNode => templateOf(piecesIn(node, scope), node);

export const valueIn = (node: Node, scope: Scope): Code =>
  dataCode(node, (text) => typedValueOf(piecesIn(text, scope)));

export const dataIn = (node: Node, scope: Scope): Node =>
  mapScalars(node, (each) => (typeof each.value === 'string' ? typedTemplateOf(piecesIn(each, scope), each) : each));
