import type { Node, ScalarNode } from '../../../files/documents/node.ts';
import { DOLLAR_TAGS, JINJA_TAGS } from '../../../jinja/syntax/settings.ts';
import type { JinjaPart } from '../../../jinja/syntax/tree.ts';
import { own } from '../../../values/operators.ts';
import { differs } from '../../diagnostics/catalogue/dialects.ts';
import { attempt, mistake, unknownName } from '../kit/faults.ts';
import type { Draft } from '../kit/native.ts';
import { parseTemplate } from '../python/parse.ts';
import { expression, textOf } from '../python/render.ts';
import type { PythonScope } from '../python/scope.ts';
import { templatesReadBy } from '../python/templates.ts';
import { lazyTable, literal, NONE, namespace, type PythonValue, python, withKind } from '../python/values/code.ts';
import { ANY, INT } from '../python/values/kinds.ts';
import { countedOrTested, countsWithText } from './arithmetic.ts';
import type { SflowWorkflow } from './workflow.ts';

/** What is special about the place of a template. */
export interface TemplatePlace {
  /** A variable that has another value here. */
  variable?(name: string): PythonValue | undefined;
  /** Only scripts have it. */
  task?: PythonValue;
}

/** sflow hands a text to Jinja only if it has `${{`, and Jinja drops a last newline. */
function parse(node: ScalarNode): JinjaPart[] {
  if (!node.text.includes('${{')) return parseTemplate(node, DOLLAR_TAGS);
  const trimmed = { ...node, text: node.text.replace(/\n$/, '') };
  // The shell's `${#list}` opens a comment that never ends. sflow refuses such a text, and here it stays text.
  return attempt(
    () => parseTemplate(trimmed, { ...JINJA_TAGS, ...DOLLAR_TAGS }),
    () => parseTemplate(trimmed, DOLLAR_TAGS),
  );
}

/** Reads the variables for one template. Warns where it matters that a number or a boolean without a `type` is text. */
function variablesIn(node: Node, { variables, diagnostics }: SflowWorkflow): (name: string) => PythonValue {
  const parts = node.kind === 'scalar' && typeof node.value === 'string' ? parse(node) : [];
  const kindOf = (view: 'value' | 'asWritten') => (name: string) =>
    variables.has(name) ? variables.read(name)[view].kind.is : undefined;
  if (countsWithText(parts, kindOf('value'))) return (name) => variables.read(name).asWritten;
  const counted = countedOrTested(parts, kindOf('asWritten'));
  return (name) => {
    const { value } = variables.read(name);
    if (counted.includes(name) && variables.numberBehind(value))
      diagnostics.report(
        differs(
          `${name} has no \`type\`, so it is text here, as in sflow: 4 * 2 is 44, and false counts as true`,
          'give it a `type`: integer, float or boolean',
        ),
        node.span,
      );
    return value;
  };
}

function scopeOf(node: Node, workflow: SflowWorkflow, place: TemplatePlace): PythonScope {
  const { variables, backends, artifacts } = workflow;
  const declared = variablesIn(node, workflow);
  const variable = (name: string): PythonValue => place.variable?.(name) ?? declared(name);
  const among = <Item>(name: string, items: Map<string, Item>, code: (item: Item) => PythonValue): PythonValue =>
    namespace(`${name}s`, (key) => code(items.get(`${key}`) ?? unknownName(name, `${key}`, items.keys())));
  const contexts = new Map<string, () => PythonValue>(
    Object.entries({
      variables: () => namespace('variables', (key) => variable(`${key}`)),
      backends: () =>
        among('backend', backends, (backend) =>
          contextOf('backend', { name: () => literal(backend.name), nodes: () => backend.nodes() }),
        ),
      artifacts: () => among('artifact', artifacts, ({ uri, path }) => contextOf('artifact', { uri, path })),
      workflow: () => contextOf('workflow', { name: () => workflow.name }),
      task: () => place.task ?? mistake('`task` exists only in scripts', 'use `backends` here'),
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

const inWorkflow =
  <Source extends Node, Result>(read: (node: Source, scope: PythonScope) => Result) =>
  (node: Source, workflow: SflowWorkflow, place: TemplatePlace = {}): Result =>
    read(node, scopeOf(node, workflow, place));

const templates = templatesReadBy(parse);
export const piecesIn = inWorkflow(templates.piecesIn);
export const textIn = inWorkflow(templates.textIn);
export const valueIn = inWorkflow(templates.valueIn);
export const dataIn = inWorkflow(templates.dataIn);

/** A template's text, as one expression. */
export const renderedIn = (node: ScalarNode, workflow: SflowWorkflow): PythonValue => textOf(piecesIn(node, workflow));

/** A count, which may be written as text or as a template. */
export function countIn(node: Node | undefined, workflow: SflowWorkflow): PythonValue | undefined {
  if (!node) return undefined;
  const value = valueIn(node, workflow);
  const number = workflow.variables.numberBehind(value) ?? value;
  return number.kind.is === 'int' ? number : python('int', INT, number);
}

/** For a place in a document that takes a number. */
export const quantity = (count: PythonValue | undefined): Draft =>
  typeof count?.constant === 'number' ? count.constant : count && expression(count);
