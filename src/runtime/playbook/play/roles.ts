import { entryNamed, fixedValue } from '../../../playbook/data.ts';
import { booleanOf } from '../../../playbook/modules/options.ts';
import { findRoleFile } from '../../../playbook/search.ts';
import { identityOf, inFile, type RoleEntrance, type RoleNode } from '../basics/places.ts';
import type { NodeWalker, PlayHost, TaskPlace } from '../basics/state.ts';

export function allowsDuplicates({ part, folder }: RoleNode, { batch }: TaskPlace): boolean {
  if ('parameters' in part) return batch.whole.playbook.roles[folder]?.allowsDuplicates === true;
  const written = entryNamed(part.options, 'allow_duplicates');
  return !written || booleanOf(fixedValue(written.data) ?? true) !== false;
}

/** Its dependencies, and then its tasks, unless it has run on the host already. `place` is inside the role. */
export async function runRole(
  node: RoleNode,
  entrance: RoleEntrance,
  hosts: PlayHost[],
  place: TaskPlace,
  walk: NodeWalker,
): Promise<void> {
  const { finishedRoles, whole } = place.batch;
  const dependencyCount = whole.playbook.roles[node.folder]?.dependencies.length ?? 0;
  await walk(node.children.slice(0, dependencyCount), hosts, place);

  const identity = identityOf(node, entrance);
  const finished = finishedRoles.get(identity) ?? new Set();
  finishedRoles.set(identity, finished);
  const file = findRoleFile(whole.playbook, node.folder, 'tasks', entrance.tasksFrom);
  const due = allowsDuplicates(node, place) ? hosts : hosts.filter((host) => !finished.has(host));
  if (file !== undefined) await walk(node.children.slice(dependencyCount), due, inFile(place, file));
  // One whose tasks were all skipped has not run.
  for (const host of place.role?.workedOn ?? []) finished.add(host);
}
