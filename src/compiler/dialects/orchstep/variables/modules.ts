import { tableAt } from '../../../../files/documents/build.ts';
import { entriesOf, type Node } from '../../../../files/documents/node.ts';
import { valueIn } from '../../go-template/document.ts';
import { listOf, tableOf } from '../../go-template/values/combine.ts';
import { merged } from '../../go-template/values/merge.ts';
import { constant, type GoValue } from '../../go-template/values/value.ts';
import type { VariableLookup, WorkflowPlace } from '../context/place.ts';
import { scopeOf } from '../context/scope.ts';
import { declaredDefaults, nodeNamed } from '../workflow/contract.ts';
import { defaultsOf } from '../workflow/environments.ts';
import type { OrchstepWorkflow } from '../workflow/load.ts';
import { mentions } from '../workflow/survey.ts';
import { lazily } from './lazily.ts';

/** A workflow's variables apart from any task, as the `config` of its imports sees them. */
export function moduleVariables(from: WorkflowPlace, workflow = from.workflow): VariableLookup {
  if (!workflow.imported) return from.file.lookUp;
  const place: WorkflowPlace = { ...from, workflow, records: [] };
  place.variable = lazily(
    (name) => moduleValue(name, place),
    () => undefined,
  );
  return place.variable;
}

export function moduleValue(name: string, place: WorkflowPlace, task?: string, ofTask?: Node): GoValue | undefined {
  const { workflow } = place;
  const nodes = [
    nodeNamed(defaultsOf(workflow), name),
    nodeNamed(tableAt(workflow.fields.get('vars')), name),
    ...declaredDefaults(workflow, name, task),
    ofTask,
  ];
  return configuredOver(nodes, name, place);
}

/** `config.NAME`: the importer's `config` over the schema's default. */
export const moduleSetting = (name: string, place: WorkflowPlace): GoValue | undefined =>
  configuredOver(declaredDefaults(place.workflow, name), name, place);

/** What the importer's `config` gives for the name, over these values of the module, of which a later one wins. */
function configuredOver(nodes: (Node | undefined)[], name: string, place: WorkflowPlace): GoValue | undefined {
  const { imported } = place.workflow;
  const values = nodes.flatMap((node) => (node ? valueIn(node, scopeOf(place)) : []));
  const configured = nodeNamed(imported?.config, name);
  if (configured && imported) values.push(configuredValue(configured, imported.by, place));
  return values.length > 0 ? values.reduce((base, over) => merged(base, over)) : undefined;
}

function configuredValue(node: Node, importer: OrchstepWorkflow, place: WorkflowPlace): GoValue {
  const { engine } = place.translation;
  if (importer.imported && node.kind === 'table' && mentions(node, /\{\{/)) {
    if (engine.isAsked) return asWritten(node);
    engine.warnThatEngine("does not fill in the templates of a table in a nested module's `config`", node.span);
  }
  return valueIn(
    node,
    scopeOf({ ...place, workflow: importer, records: [], variable: moduleVariables(place, importer) }),
  );
}

function asWritten(node: Node): GoValue {
  if (node.kind === 'scalar') return constant(node.value, node.text);
  if (node.kind === 'list') return listOf(node.items.map(asWritten));
  return tableOf(new Map(entriesOf(node).map((entry) => [entry.key, asWritten(entry.node)])));
}
