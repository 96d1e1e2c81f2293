import { repr } from '../../../jinja/values/print.ts';
import { failAll } from '../basics/failures.ts';
import { inSection } from '../basics/sections.ts';
import { atWork, type NodeWalker, type PlayHost, type TaskNode, type TaskPlace } from '../basics/state.ts';
import { addHandlersOfRole, addHandlersOfRoles } from '../task/handlers.ts';
import { type ItemWork, keywordsOf, scopeOf, type TaskIteration } from '../task/item.ts';
import { runTask } from '../task/task.ts';
import { type EnteredInclusion, enterInclusion, findInclusion, type Inclusion, isImport } from './inclusion.ts';
import { runRole } from './roles.ts';

/** The hosts that include the same thing for the same item run it together. */
interface IncludingGroup {
  inclusion: Inclusion;
  iteration: TaskIteration | undefined;
  hosts: Set<PlayHost>;
}

export async function runInclude(node: TaskNode, hosts: PlayHost[], place: TaskPlace, walk: NodeWalker): Promise<void> {
  const groups = new Map<string, IncludingGroup>();
  const join = (inclusion: Inclusion, iteration: TaskIteration | undefined, joiners: PlayHost[]): void => {
    const key = JSON.stringify([inclusion, iteration?.index, iteration && repr([...iteration.variables.values()])]);
    const group = groups.get(key) ?? { inclusion, iteration, hosts: new Set() };
    for (const host of joiners) group.hosts.add(host);
    groups.set(key, group);
  };
  const work: ItemWork = async ({ keywords, values, iteration, host }) => {
    join(findInclusion(node, place, keywords, values), iteration, [host]);
    return { result: { changed: false } };
  };
  if (!isImport(node)) await runTask(node, hosts, place, { work, counts: { ok: false, skipped: true } });
  else {
    // Its condition and its tags belong to the tasks that it brings.
    for (const host of hosts) {
      const values = scopeOf({ node, place }).valuesOf(host.name);
      try {
        join(findInclusion(node, place, keywordsOf({ node, place }, values), values), undefined, [host]);
      } catch (error) {
        failAll([host], place.batch, error, node.part.at);
      }
    }
  }

  // All are entered before any runs, so that they notify the same handlers.
  const entered: [PlayHost[], EnteredInclusion][] = [];
  for (const group of [...groups.values()].sort((a, b) => (a.iteration?.index ?? 0) - (b.iteration?.index ?? 0))) {
    const members = atWork(
      hosts.filter((host) => group.hosts.has(host)),
      place,
    );
    if (node.part.module === 'include_tasks') for (const host of members) host.counts.ok++;
    try {
      if (members.length > 0) entered.push([members, await enterWithHandlers(node, group, place)]);
    } catch (error) {
      failAll(members, place.batch, error, node.part.at);
    }
  }
  for (const [members, inclusion] of entered) await runEntered(node, inclusion, atWork(members, place), walk);
}

async function enterWithHandlers(
  node: TaskNode,
  { inclusion, iteration }: IncludingGroup,
  outer: TaskPlace,
): Promise<EnteredInclusion> {
  const entered = await enterInclusion(node, inclusion, iteration, outer);
  await addHandlersOfRoles('nodes' in entered ? entered.nodes : entered.role.children, entered.place);
  if ('role' in entered) await addHandlersOfRole(entered.role, entered.entrance, entered.place);
  return entered;
}

async function runEntered(
  node: TaskNode,
  entered: EnteredInclusion,
  hosts: PlayHost[],
  walk: NodeWalker,
): Promise<void> {
  if (hosts.length === 0) return;
  await inSection({ id: node.id, label: entered.label, at: node.part.at }, hosts, entered.place, (place) =>
    'nodes' in entered
      ? walk(entered.nodes, hosts, place)
      : runRole(entered.role, entered.entrance, hosts, place, walk),
  );
}
