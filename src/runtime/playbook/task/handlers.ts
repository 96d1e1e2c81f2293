// Which handlers a play has, and which of them a name means.

import { type OutlineNode, outlineItems } from '../../../playbook/outline.ts';
import { findRoleFile } from '../../../playbook/search.ts';
import { RunError } from '../../../values/errors.ts';
import { nearest } from '../../../values/nearest.ts';
import { entranceOf, inFile, placeInside, type RoleEntrance } from '../shared/places.ts';
import type { PlayBatch, PlayHandler, TaskPlace } from '../shared/state.ts';
import { childrenOf } from '../shared/tags.ts';
import { filledName, keywordsOf, scopeOf } from './item.ts';

/** Blocks and imports only lend their keywords: each task in them is a handler of its own. */
export async function addHandlers(nodes: OutlineNode[], place: TaskPlace, group: object = nodes): Promise<void> {
  for (const node of nodes) {
    if (node.is === 'task') place.batch.handlers.push({ node, place, group, notified: new Map() });
    else await addHandlers(node.children, await placeInside(node, place), group);
  }
}

/** Those of the roles among these nodes, each after those of its dependencies. */
export async function addHandlersOfRoles(nodes: OutlineNode[], place: TaskPlace): Promise<void> {
  for (const node of nodes) {
    if (node.is === 'task') continue;
    const inside = await placeInside(node, place);
    await addHandlersOfRoles(childrenOf(node), inside);
    if (node.is === 'role') await addHandlersOfRole(entranceOf(node), inside);
  }
}

/** `place` is inside the role. */
export async function addHandlersOfRole({ folder, handlersFrom }: RoleEntrance, place: TaskPlace): Promise<void> {
  const { playbook } = place.batch.whole;
  const file = findRoleFile(playbook, folder, 'handlers', handlersFrom);
  if (file !== undefined)
    await addHandlers(outlineItems(playbook, playbook.taskFiles[file] ?? [], 'handler'), inFile(place, file));
  else if (handlersFrom) throw new RunError(`the role ${folder} has no file of handlers named ${handlersFrom}`);
}

/** A name is the same on every host, so it sees no host's variables. */
export function namesOf(handler: PlayHandler): string[] {
  const { node, place } = handler;
  if (node.part.name === undefined) return [];
  const name = filledName(node.part.name, scopeOf(handler));
  return place.role ? [name, `${place.role.name} : ${name}`] : [name];
}

const topicsOf = (handler: PlayHandler): string[] =>
  keywordsOf(handler, scopeOf(handler).valuesOf()).own.texts('listen');

/** The one of this name, and those that listen to it. Of two with one name, the later file wins, and in a file the first. */
export function handlersFor(name: string, { handlers }: PlayBatch): PlayHandler[] {
  const groups = [...new Set(handlers.map(({ group }) => group))].reverse();
  const ranked = groups.flatMap((group) => handlers.filter((handler) => handler.group === group));
  const named = ranked.find((handler) => namesOf(handler).includes(name));
  const listeners = new Map<unknown, PlayHandler>();
  for (const handler of ranked.filter((each) => topicsOf(each).includes(name))) {
    const identity = namesOf(handler)[0] ?? handler.node.part;
    if (!listeners.has(identity)) listeners.set(identity, handler);
  }
  return [...new Set([...(named ? [named] : []), ...listeners.values()])];
}

export function unknownHandler(name: string, { handlers }: PlayBatch): RunError {
  const near = nearest(
    name,
    handlers.flatMap((handler) => [...namesOf(handler), ...topicsOf(handler)]),
  );
  return new RunError(`no handler is named "${name}" or listens to it`, near && `did you mean "${near}"?`);
}
