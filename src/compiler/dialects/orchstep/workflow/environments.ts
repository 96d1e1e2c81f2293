import { resolve } from 'node:path';
import { tableAt } from '../../../../files/documents/build.ts';
import type { Node, TableNode } from '../../../../files/documents/node.ts';
import { isFolder } from '../../../../files/is-folder.ts';
import { suggestion } from '../../kit/names.ts';
import { discover } from './files.ts';
import { type OrchstepWorkflow, settingsAt } from './load.ts';
import type { WorkflowReporter } from './reporter.ts';
import { mentions } from './survey.ts';

/** The defaults, a group or an environment. */
export interface VariableLayer {
  /** None for the defaults. */
  name?: string;
  beneath?: VariableLayer;
  /** A later one wins. */
  variables: TableNode[];
  env?: TableNode;
}

const LAYER_KEYS = ['group', 'desc', 'description', 'vars', 'env'] as const;

const present = (...tables: (TableNode | undefined)[]): TableNode[] => tables.flatMap((table) => table ?? []);

/** A `defaults` that holds only a table `vars` stands for that table, as an environment does, unless it is read as `vars.vars`. */
export function defaultsOf({ fields }: OrchstepWorkflow): TableNode | undefined {
  const defaults = tableAt(fields.get('defaults'));
  const isWrapped = defaults?.keys.size === 1 && !mentions(fields.table, /\bvars\.vars\b/);
  return (isWrapped && tableAt(defaults, 'vars')) || defaults;
}

/** The defaults come first. */
export async function loadLayers(
  workflow: OrchstepWorkflow,
  reporter: WorkflowReporter,
): Promise<[VariableLayer, ...VariableLayer[]]> {
  const { fields } = workflow;
  const defaults: VariableLayer = { variables: present(defaultsOf(workflow), tableAt(fields.get('vars'))) };
  const [groups, environments] = [new Map<string, VariableLayer>(), new Map<string, VariableLayer>()];
  const add = (layers: Map<string, VariableLayer>, name: string, node: Node, isFile = false): VariableLayer => {
    const layer = layers.get(name) ?? { name, beneath: defaults, variables: [] };
    layers.set(name, layer);
    if (isFile && !tableAt(node, 'vars')) {
      layer.variables.push(...present(tableAt(node)));
      return layer;
    }
    const own = reporter.fields(node, 'an environment', LAYER_KEYS);
    layer.variables.push(...present(tableAt(own.get('vars'))));
    layer.env = tableAt(own.get('env')) ?? layer.env;
    const group = own.scalar('group');
    if (group) parents.push([layer, group.text, group]);
    return layer;
  };
  const parents: [VariableLayer, string, Node][] = [];
  for (const { key, node } of fields.entries('env_groups')) add(groups, key, node);
  for (const { key, node } of fields.entries('environments')) add(environments, key, node);

  const files = await environmentFiles(workflow, reporter);
  for (const [name, node] of files) {
    if (name === 'defaults') defaults.variables.push(...present(tableAt(node, 'vars') ?? tableAt(node)));
    else {
      const layer = add(groups.has(name) ? groups : environments, name, node, true);
      const group = files.map(([other]) => other).findLast((other) => name.startsWith(`${other}-`));
      if (group && !parents.some(([child]) => child === layer)) parents.push([layer, group, node]);
    }
  }
  for (const [layer, name, { span }] of parents) {
    const group = groups.get(name) ?? environments.get(name);
    if (group && !lineage(group).includes(layer)) layer.beneath = group;
    else
      reporter.error(
        `there is no group \`${name}\``,
        suggestion(name, groups.keys(), 'declare it under `env_groups`'),
        span,
      );
  }
  for (const [name, group] of groups) if (environments.has(name)) group.name = `${name}-group`;
  // `nonprod-dev.yml` is also chosen as `dev`.
  for (const [name, layer] of [...environments]) {
    const short = name.startsWith(`${layer.beneath?.name}-`) && name.slice(`${layer.beneath?.name}-`.length);
    if (short && !environments.has(short) && !groups.has(short))
      environments.set(short, { name: short, beneath: layer, variables: [] });
  }
  return [defaults, ...groups.values(), ...environments.values()];
}

/** A layer and those beneath it, starting with the defaults. */
export const lineage = (layer: VariableLayer): VariableLayer[] => [
  ...(layer.beneath ? lineage(layer.beneath) : []),
  layer,
];

export const environmentSettings = (workflow: OrchstepWorkflow): Node | undefined =>
  workflow.fields.get('env_config') ?? settingsAt(workflow, 'env_config')[0];

async function environmentFiles(workflow: OrchstepWorkflow, reporter: WorkflowReporter): Promise<[string, Node][]> {
  const config = environmentSettings(workflow);
  const folder = config && reporter.fields(config, '`env_config`', ['env_dir']).required('env_dir');
  if (!folder) return [];
  const path = resolve(workflow.folder, folder.text);
  if (!isFolder(path))
    reporter.warn(
      `there is no folder ${folder.text}, so it gives no environments`,
      'the path is relative to the workflow',
      folder.span,
    );
  return discover(path, folder, reporter.context);
}
